package analysis

func olsMethod() Method {
	return Method{ID: "ols"}
}
