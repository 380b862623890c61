package analysis

func chernozhukovDesign() design {
	return design{id: "chernozhukov"}
}
