package main

import (
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Conversions for JSON and for tables.

func nullIfZero[T comparable](value T) *T {
	if value == *new(T) {
		return nil
	}
	return &value
}

func englishLines(texts []lang.Text) []string {
	lines := []string{}
	for _, text := range texts {
		lines = append(lines, text.EN)
	}
	return lines
}

// signedExact prints a deviation with its sign and without rounding: "+25", "0", "-12.5".
func signedExact(length units.Length, unit units.Unit) string {
	if length > 0 {
		return "+" + length.Exact(unit)
	}
	return length.Exact(unit)
}

func inNm(torque *units.Torque) *float64 {
	if torque == nil {
		return nil
	}
	return new(torque.Nm())
}

func allInMM(lengths []units.Length) (mm []float64) {
	for _, length := range lengths {
		mm = append(mm, length.MM())
	}
	return mm
}
