package table

import "cmp"

// A verdict is how to read a column, given all of the file.
type verdict struct {
	reading
	// open is set if the column's numbers or dates can be read two ways.
	open bool
}

// settle decides how to read each column. It returns the options with the decimal mark and the order of dates that
// the file proves; given those, it decides the same.
func settle(tallies []*tally, kinds []Kind, options Options) ([]verdict, Options) {
	verdicts := make([]verdict, len(tallies))
	for j, t := range tallies {
		verdicts[j].reading = reading{kind: cmp.Or(kinds[j], t.usualKind()), decimal: '.', chosen: kinds[j] != ""}
		if kinds[j] == Date && t.usualKind() == Number && t.count(numberShapes) > 0 {
			verdicts[j].reading = reading{kind: Number, decimal: '.', dated: true}
		}
	}
	options.Decimal = cmp.Or(options.Decimal, sharedDecimal(tallies, verdicts, options.Separator))
	options.Dates = cmp.Or(options.Dates, sharedDateOrder(tallies, verdicts))
	for j, t := range tallies {
		switch v := &verdicts[j]; v.kind {
		case Number:
			v.decimal, v.open = columnDecimal(t, options)
		case Date:
			order := cmp.Or(t.dateOrder(), options.Dates)
			if t.seen[twoWayDate].count > 0 {
				order = cmp.Or(options.Dates, order)
				v.open = order == ""
			}
			v.monthComesFirst = order == monthDayYear
		}
	}
	return verdicts, options
}

// sharedDecimal is the mark on which the columns agree, or "" if they differ or a question remains.
func sharedDecimal(tallies []*tally, verdicts []verdict, separator string) string {
	var point, comma, open, dotted, money bool
	for j, t := range tallies {
		if verdicts[j].kind == Number {
			own := t.provenDecimal()
			point, comma = point || own == '.', comma || own == ','
			open = open || own == 0 && isTwoWay(t, separator)
			dotted = dotted || own == 0 && t.seen[twoWayPoint].count > 0
			money = money || own == 0 && t.isEnglishMoney() && separator != ";"
		}
	}
	switch {
	case point && comma:
		return ""
	case comma && (dotted || money) && separator == ",": // a quoted "1,2" may be a list, and proves nothing about 3.251
		return ""
	case comma:
		return ","
	case point || money || !open:
		return "."
	}
	return ""
}

// isTwoWay reports whether a column that proves no mark must be asked about. A lone 1.234 has a decimal point,
// unless it comes from where points mark thousands or stands among whole numbers.
func isTwoWay(t *tally, separator string) bool {
	return t.seen[twoWayComma].count > 0 ||
		t.seen[twoWayPoint].count > 0 && (separator == ";" || t.count(commaShapes) > 0 || separator != "," && t.seen[whole].count > 0)
}

func columnDecimal(t *tally, options Options) (decimal byte, open bool) {
	own := t.provenDecimal()
	switch {
	case options.Decimal != "" && (own == 0 || t.count(twoWayShapes) > 0):
		return options.Decimal[0], false
	case own != 0:
		return own, false
	}
	return '.', isTwoWay(t, options.Separator)
}

func sharedDateOrder(tallies []*tally, verdicts []verdict) string {
	shared := ""
	for j, t := range tallies {
		if own := t.dateOrder(); verdicts[j].kind == Date && own != "" {
			if shared != "" && shared != own {
				return ""
			}
			shared = own
		}
	}
	return shared
}

// sameValues reports whether two readings give a column the same values.
func sameValues(a, b reading, t *tally) bool {
	return a.kind == b.kind &&
		(a.kind != Number || a.decimal == b.decimal || t.count(markedShapes) == 0) &&
		(a.kind != Date || a.monthComesFirst == b.monthComesFirst || t.count(dateShapes) == t.seen[date].count)
}
