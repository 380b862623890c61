package analysis

func nlsMethod() Method {
	return Method{ID: "nls"}
}
