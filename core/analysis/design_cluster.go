package analysis

func clusterDesign() design {
	return design{id: "cluster"}
}
