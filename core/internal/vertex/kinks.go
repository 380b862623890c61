package vertex

// A kink is where a residual changes sign along a line: there the objective's slope rises by the kink's weight.
type kink struct {
	at, weight float64
	index      int
}

// firstKinks moves to the front the fewest earliest kinks whose weights reach need, with the latest of them last, and
// returns their number: zero if all together fall short. It is a weighted quickselect.
func firstKinks(kinks []kink, need float64) int {
	from, to := 0, len(kinks)
	for to-from > 1 {
		middle, last := (from+to)>>1, to-1
		kinks[middle], kinks[last] = kinks[last], kinks[middle]
		split, weight := partition(kinks[from:last], kinks[last].at)
		split += from
		kinks[split], kinks[last] = kinks[last], kinks[split]
		switch {
		case split > from && weight >= need:
			to = split
		case weight+kinks[split].weight >= need:
			return split + 1
		default:
			from, need = split+1, need-weight-kinks[split].weight
		}
	}
	// If the range was ever cut from above, it holds enough weight, whatever rounding says now.
	if to < len(kinks) || from < to && kinks[from].weight >= need {
		return to
	}
	return 0
}

// partition moves the kinks before a point to the front, and returns their number and weight.
// Those at the point go to either side in turn, so that ties cannot make the search quadratic.
func partition(kinks []kink, point float64) (count int, weight float64) {
	for i, k := range kinks {
		if k.at < point || k.at == point && i&1 == 0 {
			kinks[i], kinks[count] = kinks[count], k
			count++
			weight += k.weight
		}
	}
	return count, weight
}
