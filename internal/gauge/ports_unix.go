//go:build unix && !linux

package gauge

import "go.bug.st/serial"

// listPorts has no USB details here: on macOS the library needs cgo for them.
func listPorts() ([]Port, error) {
	names, err := serial.GetPortsList()
	var ports []Port
	for _, name := range names {
		ports = append(ports, Port{Name: name})
	}
	return ports, err
}
