package convert

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// This file reads the layout of a Stata file, as "help dta" documents it; stata.go writes its values.

var errDamagedStata = errors.New("the Stata file is damaged or cut off; save it again, or export it as CSV")

// A storage is a variable's type. The values below 2046 are strings of that many bytes.
type storage int

const (
	longestString storage = 2045
	longString    storage = 32768
	alias         storage = 65525
	double        storage = 65526
	float         storage = 65527
	long          storage = 65528
	short         storage = 65529
	tiny          storage = 65530
)

func (s storage) size() int {
	switch s {
	case alias:
		return 0
	case tiny:
		return 1
	case short:
		return 2
	case long, float:
		return 4
	case double, longString:
		return 8
	}
	return int(s)
}

type variable struct {
	name, format, labelSet string
	storage                storage
	// offset is where it lies in an observation.
	offset int
}

// A stringKey is the variable and observation under which a long string is kept.
type stringKey struct{ variable, observation uint64 }

type dta struct {
	cursor
	release       int
	variables     []variable
	rows, rowSize int
	data          []byte
	longStrings   map[stringKey][]byte
	labelSets     map[string]map[int32][]byte
}

// A cursor reads on through a file. Past the end it yields nothing and is marked as failed.
type cursor struct {
	rest   []byte
	order  binary.ByteOrder
	failed bool
}

func (c *cursor) take(size int) []byte {
	if size < 0 || size > len(c.rest) {
		c.rest, c.failed = nil, true
		return nil
	}
	taken := c.rest[:size]
	c.rest = c.rest[size:]
	return taken
}

// unsigned reads a whole number of up to eight bytes.
func (c *cursor) unsigned(size int) uint64 {
	var n uint64
	for i, b := range c.take(size) {
		if c.order == binary.BigEndian {
			n = n<<8 | uint64(b)
		} else {
			n |= uint64(b) << (8 * i)
		}
	}
	return n
}

func (c *cursor) count(size int) int { return int(min(c.unsigned(size), math.MaxInt32)) }

func (c *cursor) skips(tag string) bool {
	rest, found := bytes.CutPrefix(c.rest, []byte(tag))
	c.rest = rest
	return found
}

func untilNUL(text []byte) []byte {
	if end := bytes.IndexByte(text, 0); end >= 0 {
		return text[:end]
	}
	return text
}

// tagged reports whether the file is of Stata 13 or later, with tags around its sections.
func (d *dta) tagged() bool { return d.release >= 117 }

func (d *dta) expect(tags string) {
	if d.tagged() && !d.skips(tags) {
		d.take(-1)
	}
}

// sizes are those of the fields that differ between releases.
type sizes struct{ variables, rows, sortKey, name, format, label int }

func (d *dta) sizes() sizes {
	switch {
	case d.release <= 113:
		return sizes{2, 4, 2, 33, 12, 81}
	case d.release <= 117:
		return sizes{2, 4, 2, 33, 49, 81}
	case d.release%2 == 0:
		return sizes{2, 8, 2, 129, 57, 321}
	}
	return sizes{4, 8, 4, 129, 57, 321}
}

func parseDTA(file []byte) (*dta, error) {
	d := &dta{cursor: cursor{rest: file, order: binary.LittleEndian}}
	columns, err := d.readHeader()
	if err != nil {
		return nil, err
	}
	if err := checkSize(d.rows, columns); err != nil {
		return nil, err
	}
	d.readVariables(columns)
	d.skipCharacteristics()
	d.expect("<data>")
	d.data = d.take(d.rows * d.rowSize)
	d.expect("</data><strls>")
	d.readLongStrings()
	d.expect("</strls><value_labels>")
	d.readLabelSets()
	if d.expect("</value_labels>"); d.failed {
		return nil, errDamagedStata
	}
	return d, nil
}

func (d *dta) readHeader() (columns int, err error) {
	var bigEndian bool
	if d.skips("<stata_dta><header><release>") {
		d.release, _ = strconv.Atoi(string(d.take(3)))
		d.expect("</release><byteorder>")
		bigEndian = string(d.take(3)) == "MSF"
	} else if start := d.take(4); start != nil && start[0] != '<' {
		d.release, bigEndian = int(start[0]), start[1] == 1
	}
	if bigEndian {
		d.order = binary.BigEndian
	}
	if d.release > 0 && (d.release < 110 || d.release > 121) {
		return 0, fmt.Errorf("the Stata file is of format %d, and formats 110 to 121 (Stata 7 to 19) can be read; save it as one of those, or export it as CSV", d.release)
	}
	d.expect("</byteorder><K>")
	columns = d.count(d.sizes().variables)
	d.expect("</K><N>")
	d.rows = d.count(d.sizes().rows)
	if d.expect("</N><label>"); d.tagged() {
		d.take(d.count(min(d.release-116, 2)))
		d.expect("</label><timestamp>")
		d.take(d.count(1))
		d.expect("</timestamp></header><map>")
		d.take(14 * 8)
	} else {
		d.take(81 + 18)
	}
	if d.failed || d.release == 0 {
		return 0, errDamagedStata
	}
	return columns, nil
}

func (d *dta) readVariables(columns int) {
	size := d.sizes()
	d.variables = make([]variable, columns)
	d.expect("</map><variable_types>")
	for j := range d.variables {
		v := &d.variables[j]
		v.storage, v.offset = d.readStorage(), d.rowSize
		d.rowSize += v.storage.size()
	}
	d.expect("</variable_types><varnames>")
	for j := range d.variables {
		d.variables[j].name = string(untilNUL(d.take(size.name)))
	}
	d.expect("</varnames><sortlist>")
	d.take(size.sortKey * (columns + 1))
	d.expect("</sortlist><formats>")
	for j := range d.variables {
		d.variables[j].format = string(untilNUL(d.take(size.format)))
	}
	d.expect("</formats><value_label_names>")
	for j := range d.variables {
		d.variables[j].labelSet = string(untilNUL(d.take(size.name)))
	}
	d.expect("</value_label_names><variable_labels>")
	d.take(size.label * columns)
	d.expect("</variable_labels>")
}

func (d *dta) readStorage() storage {
	var s storage
	if d.tagged() {
		s = storage(d.count(2))
	} else {
		code, numeric, stringBase := d.count(1), "\xff\xfe\xfd\xfc\xfb", 0
		if d.release == 110 {
			numeric, stringBase = "dflib", 0x7f
		}
		s = storage(code - stringBase)
		if i := strings.IndexByte(numeric, byte(code)); i >= 0 {
			s = double + storage(i)
		}
	}
	if s < 1 || s > longestString && s != longString && s < alias || s > tiny {
		d.take(-1)
	}
	return s
}

func (d *dta) skipCharacteristics() {
	if d.tagged() {
		for d.expect("<characteristics>"); d.skips("<ch>"); d.expect("</ch>") {
			d.take(d.count(4))
		}
		d.expect("</characteristics>")
		return
	}
	for more := true; more; {
		more = d.count(1) != 0
		d.take(d.count(4))
	}
}

func (d *dta) readLongStrings() {
	d.longStrings = map[stringKey][]byte{}
	for d.tagged() && d.skips("GSO") {
		key := stringKey{d.unsigned(4), d.unsigned(d.sizes().rows)}
		d.take(1)
		d.longStrings[key] = untilNUL(d.take(d.count(4)))
	}
}

// longString follows the reference in an observation. One of all zeros is the empty string.
func (d *dta) longString(reference []byte) []byte {
	// Format 119 gives the variable three bytes, but R's haven writes two, as in 118.
	for _, size := range [][]int{{4}, {2}, {3, 2}, {2}, {3, 2}}[d.release-117] {
		c := cursor{rest: reference, order: d.order}
		key := stringKey{c.unsigned(size), c.unsigned(8 - size)}
		if text, found := d.longStrings[key]; found || key == (stringKey{}) {
			return text
		}
	}
	d.failed = true
	return nil
}

// longestLabel is Stata's own limit.
const longestLabel = 32_000

func (d *dta) readLabelSets() {
	d.labelSets = map[string]map[int32][]byte{}
	for ; d.tagged() && d.skips("<lbl>") || !d.tagged() && len(d.rest) > 4; d.expect("</lbl>") {
		size, name := d.count(4), string(untilNUL(d.take(d.sizes().name)))
		d.take(3)
		set := cursor{rest: d.take(size), order: d.order}
		count, textSize := set.count(4), set.count(4)
		offsets, values := cursor{rest: set.take(4 * count), order: d.order}, cursor{rest: set.take(4 * count), order: d.order}
		text, labels := set.take(textSize), map[int32][]byte{}
		for len(values.rest) > 0 {
			label := text[min(offsets.count(4), len(text)):]
			labels[int32(values.unsigned(4))] = untilNUL(label[:min(len(label), longestLabel)])
		}
		d.labelSets[name], d.failed = labels, d.failed || set.failed
	}
}

// number returns a numeric value, or NaN for any of the missing values, which lie above all others.
func (d *dta) number(field []byte, s storage) float64 {
	var x, missing float64
	switch s {
	case tiny:
		x, missing = float64(int8(field[0])), math.MaxInt8
	case short:
		x, missing = float64(int16(d.order.Uint16(field))), math.MaxInt16
	case long:
		x, missing = float64(int32(d.order.Uint32(field))), math.MaxInt32
	case float:
		x, missing = float64(math.Float32frombits(d.order.Uint32(field))), 0x1p127
	case double:
		x, missing = math.Float64frombits(d.order.Uint64(field)), 0x1p1023
	}
	if s >= long && d.release >= 113 {
		missing -= 26 // room for .a to .z
	}
	if x >= missing {
		return math.NaN()
	}
	return x
}
