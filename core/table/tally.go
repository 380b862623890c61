package table

import "bytes"

// A sighting counts the cells of some shape, and keeps the first for messages.
type sighting struct {
	count int
	row   int
	cell  span
}

// A tally is what has been seen of a column.
type tally struct {
	seen  [shapes]sighting
	signs signs
	// signed counts the numbers with a percent sign or in brackets.
	signed sighting
	// unit is the word after the measured numbers, unless they have several.
	unit         []byte
	severalUnits bool
}

func (s *sighting) add(count, row int, cell span) {
	if s.count == 0 {
		s.row, s.cell = row, cell
	}
	s.count += count
}

func (t *tally) add(v value, count, row int, cell span) {
	t.seen[v.shape].add(count, row, cell)
	t.signs |= v.signs
	if v.signs&(percentSign|brackets) != 0 {
		t.signed.add(count, row, cell)
	}
	if v.shape == measured {
		t.severalUnits = t.severalUnits || t.unit != nil && !bytes.Equal(t.unit, v.unit)
		t.unit = v.unit
	}
}

// A shapeSet holds shapes as bits.
type shapeSet uint32

const (
	pointShapes  shapeSet = 1<<pointed | 1<<groupedPoint
	commaShapes  shapeSet = 1<<commaed | 1<<groupedComma
	twoWayShapes shapeSet = 1<<twoWayPoint | 1<<twoWayComma
	markedShapes          = pointShapes | commaShapes | twoWayShapes
	numberShapes          = 1<<whole | 1<<code | markedShapes
	dateShapes   shapeSet = 1<<date | 1<<dayFirst | 1<<monthFirst | 1<<twoWayDate
	truthShapes  shapeSet = 1<<truthy | 1<<falsy
	filledShapes          = numberShapes | dateShapes | truthShapes | 1<<measured | 1<<word
)

func (s shapeSet) has(form shape) bool { return s&(1<<form) != 0 }

// of counts the cells of the given shapes, and finds the first.
func (t *tally) of(set shapeSet) sighting {
	var all sighting
	for form, seen := range t.seen {
		if seen.count > 0 && set.has(shape(form)) {
			if all.count == 0 || seen.row < all.row {
				all.row, all.cell = seen.row, seen.cell
			}
			all.count += seen.count
		}
	}
	return all
}

func (t *tally) count(set shapeSet) int { return t.of(set).count }

// usualKind is what most of the cells are. A minority of other cells are strays, to be asked about.
func (t *tally) usualKind() Kind {
	filled := t.count(filledShapes)
	yes, no := t.seen[truthy], t.seen[falsy]
	switch {
	case t.seen[code].count > 0 && t.count(markedShapes) == 0:
		return Text
	case filled == 0 || 2*t.count(numberShapes) > filled:
		return Number
	case 2*t.count(dateShapes) > filled:
		return Date
	case yes.count+no.count == filled && (yes.count > 0 && no.count > 0 || yes.cell.end-yes.cell.start+no.cell.end-no.cell.start > 1):
		return Logical // but a column of nothing but F may be of women
	}
	return Text
}

// provenDecimal is the mark that the column's own numbers prove, or 0.
func (t *tally) provenDecimal() byte {
	points, commas := t.count(pointShapes), t.count(commaShapes)
	// One 3,25 among many 3.251 is more likely a slip than proof of thousands.
	switch {
	case points > 0 && points >= commas && (t.seen[groupedPoint].count > 0 || points >= t.seen[twoWayComma].count):
		return '.'
	case t.hasDollars() && t.seen[groupedComma].count == 0 && 20*commas < t.seen[twoWayComma].count:
	case commas > points && (t.seen[groupedComma].count > 0 || commas >= t.seen[twoWayPoint].count):
		return ','
	}
	return 0
}

// isEnglishMoney reports whether amounts such as $1,234 are all that hints at the column's mark. That is no proof:
// where decimals have a comma, a price may be written £2,558.
func (t *tally) isEnglishMoney() bool {
	return t.hasDollars() && t.seen[twoWayComma].count > 0 && t.count(commaShapes) == 0
}

func (t *tally) hasDollars() bool { return t.signs&(dollarSign|poundSign) != 0 }

// dateOrder is the order that the column's own dates prove, or "".
func (t *tally) dateOrder() string {
	switch days, months := t.seen[dayFirst].count, t.seen[monthFirst].count; {
	case months > days:
		return monthDayYear
	case days > 0:
		return dayMonthYear
	}
	return ""
}

// strays are the cells that a reading makes nothing of.
func (t *tally) strays(how reading) sighting {
	var fitting shapeSet
	switch {
	case how.kind == Text:
		fitting = filledShapes
	case how.kind == Logical:
		fitting = truthShapes
	case how.kind == Date && how.monthComesFirst:
		fitting = dateShapes &^ (1 << dayFirst)
	case how.kind == Date:
		fitting = dateShapes &^ (1 << monthFirst)
	case how.decimal == ',':
		fitting = numberShapes &^ pointShapes
	default:
		fitting = numberShapes &^ commaShapes
	}
	if how.kind == Number && how.chosen {
		fitting |= 1 << measured
	}
	return t.of(filledShapes &^ fitting)
}
