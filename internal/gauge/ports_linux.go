package gauge

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// listPorts reads sysfs, because the library's list opens and reconfigures
// every ttyS port, which can stall and would disturb a gauge on one.
func listPorts() ([]Port, error) { return portsInSysfs("/sys/class/tty") }

func portsInSysfs(class string) ([]Port, error) {
	entries, err := os.ReadDir(class)
	if errors.Is(err, os.ErrNotExist) {
		return nil, nil
	}
	var ports []Port
	for _, entry := range entries {
		tty := filepath.Join(class, entry.Name())
		device, err := filepath.EvalSymlinks(filepath.Join(tty, "device"))
		const noUART = "0"
		if err != nil && !strings.HasPrefix(entry.Name(), "rfcomm") || attribute(tty, "type") == noUART {
			continue
		}
		port := Port{Name: "/dev/" + entry.Name()}
		// The USB device is one level above a modem-class port, and two above an adapter's.
		for _, usb := range []string{filepath.Dir(device), filepath.Dir(filepath.Dir(device))} {
			if vendor := attribute(usb, "idVendor"); device != "" && vendor != "" {
				port.USBID = strings.ToUpper(vendor + ":" + attribute(usb, "idProduct"))
				port.USBSerial = attribute(usb, "serial")
				port.Product = attribute(usb, "product")
				break
			}
		}
		ports = append(ports, port)
	}
	return ports, err
}

func attribute(dir, name string) string {
	data, _ := os.ReadFile(filepath.Join(dir, name))
	return strings.TrimSpace(string(data))
}
