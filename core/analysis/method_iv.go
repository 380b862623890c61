package analysis

func ivMethod() Method {
	return Method{ID: "iv"}
}
