package analysis

func describeMethod() Method {
	return Method{ID: "describe"}
}
