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
		split, weight := partition(kinks[from:to])
		switch split += from; {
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

// sortKinks is a quicksort. slices.SortFunc, with a call and a branch for each comparison, takes three times as long.
func sortKinks(kinks []kink) {
	for len(kinks) > 6 {
		split, _ := partition(kinks)
		sortKinks(kinks[:split])
		kinks = kinks[split+1:]
	}
	for i := 1; i < len(kinks); i++ {
		for j := i; j > 0 && kinks[j].at < kinks[j-1].at; j-- {
			kinks[j], kinks[j-1] = kinks[j-1], kinks[j]
		}
	}
}

// partition picks a kink and moves the earlier ones before it, the later ones after. It returns its place and the
// weight before it. Kinks that tie with it go to either side in turn, so that ties cannot make a search quadratic.
func partition(kinks []kink) (count int, weight float64) {
	last := len(kinks) - 1
	picked := sampled(last, len(kinks)) - last
	pivot := kinks[picked]
	kinks[picked] = kinks[last]
	tieBreak := 0x1p-1000
	for i := range kinks[:last] {
		at, own, index := kinks[i].at, kinks[i].weight, kinks[i].index
		kinks[i], kinks[count] = kinks[count], kink{at, own, index}
		earlier := int(isNegative(at - pivot.at + tieBreak))
		count, weight, tieBreak = count+earlier, weight+float64(earlier)*own, -tieBreak
	}
	kinks[last], kinks[count] = kinks[count], pivot
	return count, weight
}

// sampled picks one of stride places, irregularly, so that data with a period or an order cannot mislead.
func sampled(from, stride int) int {
	return from + int(uint64(uint32(from)*0x9e3779b1)*uint64(stride)>>32)
}
