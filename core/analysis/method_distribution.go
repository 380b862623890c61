package analysis

func distributionMethod() Method {
	return Method{ID: "distribution"}
}
