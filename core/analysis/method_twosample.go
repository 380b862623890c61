package analysis

func twoSampleMethod() Method {
	return Method{ID: "two-sample"}
}
