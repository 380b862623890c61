package analysis

func censoredTreatmentDesign() design {
	return design{id: "censored-treatment"}
}
