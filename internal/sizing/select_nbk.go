package sizing

import (
	"slices"
	"strconv"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// nbkTables stand in for ratings, which NBK's document lacks. They list a size for each standard motor and
// load factor, so a size is known to do just what some cell asks of it.
type nbkTables struct {
	TorqueConstant float64 `toml:"torque_constant"`
	Speeds         []struct {
		RPM         float64 `toml:"rpm"`
		Synchronous float64 `toml:"synchronous"`
	} `toml:"speeds"`
	Flanged motorTable `toml:"flanged"`
	Sleeve  motorTable `toml:"sleeve"`
}

type motorTable struct {
	Source  string    `toml:"source"`
	Factors []float64 `toml:"factors"`
	Motors  []motor   `toml:"motors"` // by speed, then by rising power
}

type motor struct {
	RPM           float64      `toml:"rpm"`
	KW            float64      `toml:"kw"`
	Shaft         units.Length `toml:"shaft"`
	Sizes         []int        `toml:"sizes"` // by factor; 0 for none
	EnclosedShaft units.Length `toml:"enclosed_shaft"`
	EnclosedSizes []int        `toml:"enclosed_sizes"`
	Note          lang.Text    `toml:"note"` // why a printed size is left out
}

// mostSlip is how far below its synchronous speed a drive still counts as an induction motor of the tables.
const mostSlip = 0.1

var nbk = lazyTable[nbkTables]("nbk")

func motorTableOf(family string) *motorTable {
	switch family {
	case "FCL", "FCLS":
		return &nbk().Flanged
	case "Sure-Flex":
		return &nbk().Sleeve
	}
	return nil
}

func sizeNumber(part catalog.Part) int {
	number, _ := strconv.Atoi(strings.TrimSuffix(part.Size, "S"))
	return number
}

func (m motor) torqueNm(factor float64) float64 { return nbk().TorqueConstant * m.KW / m.RPM * factor }

// proven is the most that the table asks of a size.
type proven struct {
	torqueNm, rpm float64
	shaft         units.Length
}

func (t *motorTable) proven(size int) (p proven) {
	for _, m := range t.Motors {
		for shaft, sizes := range map[units.Length][]int{m.Shaft: m.Sizes, m.EnclosedShaft: m.EnclosedSizes} {
			for i, listed := range sizes {
				if listed != 0 && listed <= size {
					p.torqueNm = max(p.torqueNm, m.torqueNm(t.Factors[i]))
					p.shaft = max(p.shaft, shaft)
				}
				if listed >= size {
					p.rpm = max(p.rpm, m.RPM)
				}
			}
		}
	}
	return p
}

// listed finds the cell for a drive: that of the next motor and the next factor up that cover its torque.
// It adds the row's note to load.
func (t *motorTable) listed(drive Drive, load *Selection) (size int, cell, outside lang.Text) {
	var column float64
	var speeds []string
	for _, speed := range nbk().Speeds {
		if !slices.ContainsFunc(t.Motors, func(m motor) bool { return m.RPM == speed.RPM }) {
			continue
		}
		speeds = append(speeds, figure(speed.RPM))
		if rpm := float64(drive.RPM); rpm <= speed.Synchronous && rpm > speed.Synchronous*(1-mostSlip) {
			column = speed.RPM
		}
	}
	if column == 0 {
		return 0, cell, lang.F("they cover motors near %s rpm, not %s", strings.Join(speeds, ", "), drive.RPM)
	}
	at := slices.IndexFunc(t.Factors, func(factor float64) bool { return factor >= load.Factor })
	if at < 0 {
		return 0, cell, lang.F("their load factors end at %g, below %g", slices.Max(t.Factors), load.Factor)
	}
	for _, m := range t.Motors {
		if m.RPM != column || m.KW < drive.PowerKW || exceeds(load.DesignNm, m.torqueNm(t.Factors[at])) {
			continue
		}
		size = m.Sizes[at]
		if drive.Shafts != nil && drive.Shafts[0] <= m.EnclosedShaft {
			size = m.EnclosedSizes[at]
		}
		cell = lang.F("%g kW at %g rpm with a factor of %g", m.KW, m.RPM, t.Factors[at])
		if size == 0 {
			if !m.Note.IsZero() {
				load.Notes = append(load.Notes, m.Note)
			}
			return 0, cell, lang.F("they list no size for %s", cell)
		}
		return size, cell, outside
	}
	return 0, cell, lang.F("they list no motor this large at %g rpm", column)
}

func (t *motorTable) choose(load Selection, sizes []catalog.Part, drive Drive) Selection {
	listed, cell, outside := t.listed(drive, &load)
	if !outside.IsZero() {
		load.Outside = lang.F(
			"This drive is outside NBK's selection tables: %s. Size it from NBK's performance tables.", outside)
		return load
	}
	var candidates []candidate
	var verdict lang.Text
	for _, part := range sizes {
		if sizeNumber(part) == listed {
			verdict = lang.F("NBK's table lists %s for %s.", part.Designation, cell)
		}
	}
	for _, part := range sizes {
		candidates = append(candidates, t.judge(part, drive, load.DesignNm, listed, verdict))
	}
	load.Notes = append(load.Notes, verdict)
	if t == &nbk().Sleeve && load.Factor < t.Factors[1] {
		load.Notes = append(load.Notes, lang.F(
			"NBK gives a factor below %g only for a turbine: an electric motor needs %[1]g or more.", t.Factors[1]))
	}
	return load.choose(candidates)
}

// judge accepts a size below the listed one only if its own bores are known and take the shafts, as in NBK's example.
func (t *motorTable) judge(part catalog.Part, drive Drive, designNm float64, listed int, verdict lang.Text) candidate {
	c := candidate{name: part.Designation, notes: slices.Clone(part.Notes)}
	proven := t.proven(sizeNumber(part))
	boresKnown := part.MaxBores != nil && drive.Shafts != nil
	c.reasons.add(unproven(proven, designNm), tooFast(part, drive.RPM))
	switch {
	case part.MaxBores != nil:
		c.judgeBores(part, drive.Shafts)
	case drive.Shafts != nil && slices.Max(drive.Shafts) > proven.shaft:
		c.reasons.add(lang.F("The tables show it on shafts up to %s, not %s.", proven.shaft, slices.Max(drive.Shafts)))
	default:
		c.notes.add(lang.F(
			"The tables show it on a motor shaft of %s, and give no bore for the driven side: confirm that with NBK.",
			proven.shaft))
	}
	smaller := sizeNumber(part) < listed && len(c.reasons) == 0
	if smaller && boresKnown {
		c.notes.add(lang.F("%s is smaller, but its bores take these shafts and the tables show it carrying this torque.",
			part.Designation))
	} else if smaller {
		c.reasons.add(verdict)
	}
	if part.TopSpeed == 0 && float64(drive.RPM) > proven.rpm {
		text := lang.F("The tables show it at up to %g rpm: confirm its top speed with NBK.", proven.rpm)
		if proven.rpm < float64(drive.RPM)*(1-mostSlip) {
			c.reasons.add(text)
		}
		c.notes.add(text)
	}
	return c
}

// unproven says that no cell of the tables asks the design torque of a size, and nothing if one does.
func unproven(p proven, designNm float64) lang.Text {
	if !exceeds(designNm, p.torqueNm) {
		return lang.Text{}
	}
	shown, design := apart(p.torqueNm, designNm)
	return lang.F("NBK's tables show it carrying up to %s N·m, not %s N·m.", shown, design)
}
