package analysis

func quantregMethod() Method {
	return Method{ID: "quantreg"}
}
