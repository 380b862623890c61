package analysis

func horowitzDesign() design {
	return design{id: "horowitz"}
}
