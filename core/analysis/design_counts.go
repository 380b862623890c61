package analysis

func countsDesign() design {
	return design{id: "counts"}
}
