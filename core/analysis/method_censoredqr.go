package analysis

func censoredqrMethod() Method {
	return Method{ID: "censoredqr"}
}
