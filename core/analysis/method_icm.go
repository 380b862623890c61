package analysis

func icmMethod() Method {
	return Method{ID: "icm"}
}
