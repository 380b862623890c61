package analysis

func kmgmmMethod() Method {
	return Method{ID: "kmgmm"}
}
