package analysis

func treatmentMethod() Method {
	return Method{ID: "treatment"}
}
