package analysis

func chowMethod() Method {
	return Method{ID: "chow"}
}
