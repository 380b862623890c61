package analysis

func kmgmmDesign() design {
	return design{id: "kmgmm"}
}
