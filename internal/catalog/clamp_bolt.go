package catalog

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// GradedBolt is one size and strength class in a maker's bolt table, oiled.
type GradedBolt struct {
	Size   string       `toml:"size"`   // "M10"
	Grade  string       `toml:"grade"`  // "10.9"
	Torque units.Torque `toml:"torque"` // the maximum
	ForceN float64      `toml:"force"`  // at that torque
}

// String is the size and the grade as they are typed: "M10-10.9".
func (b GradedBolt) String() string { return b.Size + "-" + b.Grade }

// ThreadMM is the nominal diameter of a thread such as "M10", or 0 for any other name.
func ThreadMM(size string) float64 {
	mm, _ := strconv.ParseFloat(strings.TrimPrefix(size, "M"), 64)
	return mm
}

// BoltTable is one maker's table of bolts. It is shared: do not change it.
type BoltTable struct {
	Source string       `toml:"source"`
	Bolts  []GradedBolt `toml:"bolts"`
}

var (
	sankiBolts     = sync.OnceValue(func() *BoltTable { return readClampFile[BoltTable]("bolts-sanki") })
	ringfederBolts = sync.OnceValue(func() *BoltTable { return readClampFile[BoltTable]("bolts-ringfeder") })
	boltPattern    = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^m ?([0-9]{1,2})(?: ?[x×] ?[0-9]{1,3})?[-/:_ ]+([0-9]{1,2})[.,]([0-9])$`)
	})
)

// BoltTable is the table of the family's own maker. The makers assume
// different friction, so one's table must never serve the other's rings.
func (f ClampFamily) BoltTable() *BoltTable {
	if f == RfN8006 {
		return ringfederBolts()
	}
	return sankiBolts()
}

// Find reads a bolt such as "M10-10.9" or "M10×40 10.9" and returns its row.
func (t *BoltTable) Find(text string) (GradedBolt, error) {
	match := boltPattern().FindStringSubmatch(units.Normalize(text))
	if match == nil {
		return GradedBolt{}, errs.Invalidf("%.40q is not a bolt: write its size and grade, like M10-10.9", text)
	}
	size := "M" + match[1]
	grade := match[2] + "." + match[3]
	var sizes, grades []string
	for _, bolt := range t.Bolts {
		if bolt.Size == size && bolt.Grade == grade {
			return bolt, nil
		}
		sizes = append(sizes, bolt.Size)
		if !slices.Contains(grades, bolt.Grade) {
			grades = append(grades, bolt.Grade)
		}
	}
	return GradedBolt{}, errs.Invalidf("the maker's bolt table has no %s-%s: its sizes are %s, and its grades %s",
		size, grade, strings.Join(slices.Compact(sizes), ", "), strings.Join(grades, ", "))
}

// StrongestBolt finds the highest torque that either maker's table allows for a size, in any grade.
// The size is a thread such as "M10", or a shank and a length such as "14×53", whose thread is no thicker than its shank.
func StrongestBolt(size string) (strongest GradedBolt, found bool) {
	diameter, _, _ := strings.Cut(size, "×")
	for _, bolt := range slices.Concat(sankiBolts().Bolts, ringfederBolts().Bolts) {
		if ThreadMM(bolt.Size) == ThreadMM(diameter) && bolt.Torque > strongest.Torque {
			strongest = bolt
		}
	}
	return strongest, strongest.Torque > 0
}
