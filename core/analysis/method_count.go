package analysis

func countMethod() Method {
	return Method{ID: "count"}
}
