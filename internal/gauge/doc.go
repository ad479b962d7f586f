// Package gauge reads dial gauges, lasers and torque wrenches over serial ports.
// The wire formats are in package codec. They follow the makers' manuals and have not been tried on hardware.
//
// An [Instrument] says what is connected where. [Folder.Open] turns it into a [Gauge], which captures
// single values and streams them. A [Manager] keeps several instruments connected.
//
// All that an instrument sends comes out as one of three things. A [Reading] is a value. A [Fault] came in
// place of a value, which should be taken again. A [Notice] is news that asks for no new value.
package gauge

import "aligntool/internal/gauge/codec"

// These types belong to package codec, and are named here because every caller meets them.
type (
	Protocol = codec.Protocol
	Options  = codec.Options
	Reading  = codec.Reading
	Fault    = codec.Fault
	Notice   = codec.Notice
)

// These constants belong to package codec, and are named here for the same reason.
const (
	NoChannel  = codec.NoChannel
	ModeButton = codec.ModeButton
	ModeStream = codec.ModeStream
)

// IsFault reports whether err is a [Fault], after which reading can go on.
func IsFault(err error) bool { return codec.IsFault(err) }
