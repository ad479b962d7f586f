// Package codec knows the instruments' wire formats. It opens no port or file, starts no goroutine
// and reads no clock, so it serves any way in which bytes may arrive.
//
// A [Receiver] cuts bytes into frames by a [Protocol]. A [Setup] turns each [Frame] into readings,
// faults and notices. A wrench's frames first pass through [Tightenings], so that each counts once.
//
// Every driver names the manual that it follows. None has been tried on hardware.
package codec
