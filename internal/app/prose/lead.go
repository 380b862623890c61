package prose

// leadLength is about five lines of a wide card, which leaves the first figures in sight.
const leadLength = 480

// Lead splits a summary into the sentences that stand before the figures, and the rest. It leaves no sentence alone.
func Lead(sentences []string) (first, rest []string) {
	length := 0
	for i, sentence := range sentences {
		if length += len(sentence); length > leadLength && i >= 2 && i < len(sentences)-1 {
			return sentences[:i], sentences[i:]
		}
	}
	return sentences, nil
}
