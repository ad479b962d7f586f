// Package sizing says whether a part is the right one: it selects couplings and
// clamp elements by their makers' methods, designs clamp connections, and gives
// fits and keyways. It reads nothing but its embedded tables.
package sizing

import (
	"math"
	"strconv"
	"sync"

	"aligntool/configs"
	"aligntool/internal/lang"
	"aligntool/internal/textfile"
)

// lazyTable reads a table on first use. It panics on a fault, since the files
// are part of the program and tests read them all.
func lazyTable[T any](name string) func() *T {
	return sync.OnceValue(func() *T {
		path := "sizing/" + name + ".toml"
		table := new(T)
		data, err := configs.Sizing.ReadFile(path)
		if err == nil {
			err = textfile.DecodeTOML(path, data, table)
		}
		if err != nil {
			panic(err)
		}
		return table
	})
}

// slack absorbs the rounding of floats, so that a value on its limit passes.
const slack = 1e-9

func exceeds(value, limit float64) bool { return value > limit+math.Abs(limit)*slack }

// roundUp rounds a demand to its safe side. Subtracting from 0 avoids a negative zero.
func roundUp(value float64, decimals int) float64 { return 0 - roundDown(-value, decimals) }

// roundDown rounds a capacity to its safe side.
func roundDown(value float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Floor((value+math.Abs(value)*slack)*scale) / scale
}

func tenth(value float64) float64 { return math.Round(value*10) / 10 }

// figure prints a computed value to about three digits, but whole from 100 up.
func figure(value float64) string {
	if value >= 100 {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	short, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 3, 64), 64)
	return strconv.FormatFloat(short, 'f', -1, 64)
}

// apart prints two unequal values so that they read as unequal.
func apart(a, b float64) (string, string) {
	first, second := figure(a), figure(b)
	for decimals := 1; first == second && decimals < 12; decimals++ {
		first, second = strconv.FormatFloat(a, 'f', decimals, 64), strconv.FormatFloat(b, 'f', decimals, 64)
	}
	return first, second
}

// texts collects sentences, leaving out empty ones.
type texts []lang.Text

func (t *texts) add(sentences ...lang.Text) {
	for _, sentence := range sentences {
		if !sentence.IsZero() {
			*t = append(*t, sentence)
		}
	}
}
