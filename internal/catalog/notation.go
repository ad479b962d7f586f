package catalog

import (
	"regexp"
	"strings"
	"sync"

	"aligntool/internal/units"
)

// notation is a maker's way of writing spacer length and bores after the size.
// The empty notation has a spacer length at most.
type notation string

const (
	snsNotation   notation = "sns"   // ×140·M48H7·P下穴
	sankiNotation notation = "sanki" // -BA-48 55-2/35KS-125

	roughBore = "下穴"
)

// order is what a designation says beyond the size.
type order struct {
	spacer    *units.Length
	bores     string          // in the maker's spelling
	diameters [2]units.Length // zero for a rough bore
	clamps    []HubClamp
}

// The patterns read keys: see designationKey.
const (
	spacerPattern = `(?:(?:-|x|c=?)?(\d{1,4}(?:\.\d{1,2})?)(?:mm)?)?`
	borePattern   = `(\d{1,3}(?:\.\d{1,3})?)`
	snsBore       = `(?:` + borePattern + `((?:js|[e-hjkmnpr])\d)?|(` + roughBore + `))`
	sankiBore     = `(?:(\d\d)[-x]?(\d\d)-([12])|` + borePattern + `(ks|sk|[kstrc])?|` + roughBore + `|ラフボア)?`
)

func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

var (
	plainEnding = lazyPattern(`^` + spacerPattern + `$`)
	snsEnding   = lazyPattern(`^` + spacerPattern + `(?:[./]?m` + snsBore + `)?(?:[./]?p` + snsBore + `)?$`)
	sankiEnding = lazyPattern(`^([abcs]{2})?(?:` + sankiBore + `(/)` + sankiBore + `)?` + spacerPattern + `$`)
)

// read parses the key of all that follows the size.
func (n notation) read(rest string) (o order, ok bool) {
	switch {
	case rest == "":
		return o, true
	case n == snsNotation:
		return readSNS(rest)
	case n == sankiNotation:
		return readSanki(rest)
	}
	match := plainEnding().FindStringSubmatch(rest)
	if match == nil {
		return o, false
	}
	return order{spacer: spacerOf(match[1])}, true
}

func readSNS(rest string) (o order, ok bool) {
	match := snsEnding().FindStringSubmatch(rest)
	if match == nil {
		return o, false
	}
	o.spacer = spacerOf(match[1])
	var bores []string
	for hub, side := range []string{"M", "P"} {
		fields := match[2+3*hub:][:3]
		if bore := strings.Join(fields, ""); bore != "" {
			bores = append(bores, side+strings.ToUpper(bore))
			o.diameters[hub] = millimetres(fields[0])
		}
	}
	o.bores = strings.Join(bores, "·")
	return o, true
}

func readSanki(rest string) (o order, ok bool) {
	match := sankiEnding().FindStringSubmatch(rest)
	if match == nil {
		return o, false
	}
	hubs, hasBores, spacer := match[1], match[7] != "", match[13]
	before := strings.TrimSuffix(strings.TrimSuffix(rest, "mm"), spacer)
	if spacer != "" && before != "" && isDigit(rune(before[len(before)-1])) {
		return o, false // the pattern has cut one number into a bore and a length
	}
	o.spacer = spacerOf(spacer)
	o.bores = strings.ToUpper(hubs)
	if !hasBores {
		return o, true
	}
	bores := [2]string{roughBore, roughBore}
	for hub, fields := range [][]string{match[2:7], match[8:13]} {
		shaft, outer, count, diameter, finish := fields[0], fields[1], fields[2], fields[3], fields[4]
		switch {
		case shaft != "":
			bores[hub], o.diameters[hub] = shaft+" "+outer+"-"+count, millimetres(shaft)
			o.clamps = append(o.clamps, HubClamp{
				Driven: hub == 1, Shaft: millimetres(shaft), Outer: millimetres(outer), Count: int(count[0] - '0'),
			})
		case diameter != "":
			bores[hub], o.diameters[hub] = diameter+strings.ToUpper(finish), millimetres(diameter)
		}
	}
	o.bores = strings.TrimPrefix(o.bores+"-"+bores[0]+"/"+bores[1], "-")
	return o, true
}

// millimetres reads digits that a pattern has matched; no digits are zero.
func millimetres(digits string) units.Length {
	length, _ := units.ParseLength(digits, units.MM)
	return length
}

func spacerOf(digits string) *units.Length {
	if digits == "" {
		return nil
	}
	return new(millimetres(digits))
}

func (n notation) spacerSuffix(length units.Length) string {
	if n == sankiNotation {
		return "-" + length.Exact(units.MM)
	}
	return "×" + length.Exact(units.MM)
}

func (n notation) join(name, spacerSuffix, bores string) string {
	switch {
	case bores == "":
		return name + spacerSuffix
	case n == sankiNotation:
		return name + "-" + bores + spacerSuffix
	}
	return name + spacerSuffix + "·" + bores
}

func (n notation) example() string {
	switch n {
	case snsNotation:
		return "SPCL 180×140·M42H7·P32H7"
	case sankiNotation:
		return "SPC-05WC-BA-48 55-2/35KS-125"
	}
	return ""
}
