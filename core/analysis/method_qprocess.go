package analysis

func qprocessMethod() Method {
	return Method{ID: "qprocess"}
}
