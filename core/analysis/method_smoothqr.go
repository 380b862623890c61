package analysis

func smoothqrMethod() Method {
	return Method{ID: "smoothqr"}
}
