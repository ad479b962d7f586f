package gauge

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/gauge/codec"
)

// factorySerial matches what makers burn into every adapter of a kind, such as the 0001 of a CP2102.
var factorySerial = codec.Pattern(`0*1?|0?12345(6(7(89?0?)?)?)?(ABCDEF)?`)

// locate returns the port that the instrument is on now. It follows a USB serial number to another port
// only if that number names one adapter, since another adapter's gauge must never pass for this one.
func locate(i Instrument, others []Instrument, list func() ([]Port, error)) (string, error) {
	switch {
	case i.Dial != nil:
		return cmp.Or(i.Port, i.Name), nil
	case i.USBSerial == "" && i.Port == "":
		return "", noPort()
	case i.USBSerial == "":
		return i.Port, nil
	}
	ports, _ := list() // Without a list, the name is all there is to go by.
	var matches []string
	nameTaken := false
	for _, port := range ports {
		named := samePort(port.Name, i.Port)
		switch {
		case port.USBSerial == i.USBSerial && named:
			return i.Port, nil
		case port.USBSerial == i.USBSerial:
			matches = append(matches, port.Name)
		case named:
			nameTaken = port.USBID != ""
		}
	}
	switch {
	case len(matches) > 1:
		return "", kindError{ErrUnplugged, errs.Unavailablef(
			"ports %s share USB serial number %s: set the port of %s to the right one",
			strings.Join(matches, ", "), i.USBSerial, i.label())}
	case len(matches) == 1 && i.mayBeAnothers(matches[0], others):
		return "", kindError{ErrUnplugged, errs.Unavailablef(
			"%s is unplugged from %s: plug it in, or if it is now on %s, add it again with that port (several adapters have USB serial number %s)",
			i.label(), i.Port, matches[0], i.USBSerial)}
	case len(matches) == 1:
		return matches[0], nil
	case nameTaken || i.Port == "":
		return "", kindError{ErrUnplugged, errs.Unavailablef(
			"no USB adapter has serial number %s: plug in %s, or add it again if its adapter was changed",
			i.USBSerial, i.label())}
	}
	return i.Port, nil
}

// mayBeAnothers reports whether the adapter on port may be a twin of the instrument's own.
func (i Instrument) mayBeAnothers(port string, others []Instrument) bool {
	if i.Port == "" {
		return false
	}
	return factorySerial(i.USBSerial) != nil || slices.ContainsFunc(others, func(other Instrument) bool {
		twin := other.USBSerial == i.USBSerial || other.USBSerial == "" && samePort(other.Port, port)
		return twin && !samePort(other.Port, i.Port) && !i.mayShareAdapter(other)
	})
}

// mayShareAdapter reports whether two instruments could be channels of one multiplexer.
func (i Instrument) mayShareAdapter(other Instrument) bool {
	return i.Protocol == other.Protocol && i.Channel != nil && other.Channel != nil && *i.Channel != *other.Channel
}

// usbSerialOf returns "" unless the port is on a USB adapter whose serial number no other port has.
func usbSerialOf(name string, list func() ([]Port, error)) string {
	ports, _ := list()
	at := slices.IndexFunc(ports, func(port Port) bool { return samePort(port.Name, name) })
	if at < 0 {
		return ""
	}
	for other, port := range ports {
		if other != at && port.USBSerial == ports[at].USBSerial {
			return ""
		}
	}
	return ports[at].USBSerial
}

func samePort(a, b string) bool { return realName(a) == realName(b) }

// realName sees through links such as /dev/serial/by-id, and through com3 for COM3.
func realName(port string) string {
	if !strings.Contains(port, "/") {
		return strings.ToUpper(port)
	}
	if target, err := filepath.EvalSymlinks(port); err == nil {
		return target
	}
	return port
}

func noPort() error {
	return errs.Invalidf("no port is given (--port): 'aligntool ports' lists them")
}
