package gauge

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"aligntool/internal/errs"
)

// Port is a serial port of this computer.
type Port struct {
	Name      string `json:"name"`
	USBID     string `json:"usb_id,omitempty"` // vendor:product
	USBSerial string `json:"usb_serial,omitempty"`
	Product   string `json:"product,omitempty"`
}

// Ports lists the serial ports without opening any. Pseudo-terminals are not among them.
func Ports() ([]Port, error) {
	ports, err := listPorts()
	if err != nil {
		return nil, errs.Invalidf("cannot list the serial ports (%w): give the port's name yourself", err)
	}
	slices.SortFunc(ports, func(a, b Port) int { return strings.Compare(a.Name, b.Name) })
	return append([]Port{}, ports...), nil
}

// locate returns the port that the instrument is on now.
func locate(i Instrument, list func() ([]Port, error)) (string, error) {
	if i.Dial != nil {
		return cmp.Or(i.Port, i.Name), nil
	}
	if i.USBSerial == "" {
		if i.Port == "" {
			return "", noPort()
		}
		return i.Port, nil
	}
	ports, _ := list() // without a list, the name is all there is to go by
	var matches []string
	taken := false
	for _, port := range ports {
		named := samePort(port.Name, i.Port)
		switch {
		case port.USBSerial == i.USBSerial && named:
			return i.Port, nil
		case port.USBSerial == i.USBSerial:
			matches = append(matches, port.Name)
		case named:
			taken = port.USBID != ""
		}
	}
	switch {
	case len(matches) == 1:
		return matches[0], nil
	case len(matches) > 1:
		return "", errs.Invalidf("ports %s share USB serial number %s: set the port of %s to the right one",
			strings.Join(matches, ", "), i.USBSerial, i.label())
	case taken || i.Port == "":
		// Another adapter has the old name, and its gauge must not pass for this one.
		return "", kindError{ErrUnplugged, errs.Invalidf("no USB adapter has serial number %s: plug in %s, or add it again if its adapter was changed",
			i.USBSerial, i.label())}
	}
	return i.Port, nil
}

// usbSerialOf is "" unless the port is on a USB adapter that has a serial number.
func usbSerialOf(name string, list func() ([]Port, error)) string {
	ports, _ := list()
	for _, port := range ports {
		if samePort(port.Name, name) {
			return port.USBSerial
		}
	}
	return ""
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
