// Package pairing keeps the browsers that may use a station. Each invitation
// and each device is one file, named by the hash of its secret, so that the
// command line and a running station agree without a lock. The files are apart
// from the logbook: restoring a backup brings back no revoked tablet.
package pairing

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"aligntool/internal/errs"
	"aligntool/internal/textfile"
	"aligntool/internal/units"
)

// InvitationLasts is how long a code can be used, once.
const InvitationLasts = 10 * time.Minute

const (
	format     = 1
	codeChars  = 10 // of base32: 50 bits
	idChars    = 8
	nameChars  = 60
	device     = "device-"
	invitation = "invitation-"
	address    = "address"
)

// Folder holds a station's pairings.
type Folder string

// In is the Folder of a data folder. It is made when first written to.
func In(dataDir string) Folder { return Folder(filepath.Join(dataDir, "tablets")) }

// Device is a paired browser.
type Device struct {
	ID     string    `json:"id"`
	Name   string    `json:"name"`
	Paired time.Time `json:"paired"`
}

// stored is the content of every file; each kind uses its own fields.
type stored struct {
	Format  int       `json:"format"`
	Name    string    `json:"name,omitempty"`
	Paired  time.Time `json:"paired,omitzero"`
	Expires time.Time `json:"expires,omitzero"`
	URL     string    `json:"url,omitempty"`
}

func hash(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

func (f Folder) path(name string) string { return filepath.Join(string(f), name+".json") }

func (f Folder) write(name string, content stored) error {
	if err := os.MkdirAll(string(f), 0o700); err != nil {
		return err
	}
	content.Format = format
	return textfile.Replace(f.path(name), 0o600, func(w io.Writer) error { return json.NewEncoder(w).Encode(content) })
}

// read is false for a file that is missing or not understood: neither admits anyone.
func (f Folder) read(name string) (content stored, ok bool) {
	data, err := os.ReadFile(f.path(name))
	return content, err == nil && json.Unmarshal(data, &content) == nil && content.Format == format
}

// hashes lists the files of one kind.
func (f Folder) hashes(kind string) (hashes []string, err error) {
	entries, err := os.ReadDir(string(f))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for _, entry := range entries {
		if name, ok := strings.CutPrefix(strings.TrimSuffix(entry.Name(), ".json"), kind); ok && len(name) == 2*sha256.Size {
			hashes = append(hashes, name)
		}
	}
	return hashes, err
}

// SetURL notes where tablets reach the station, for [Folder.URL].
func (f Folder) SetURL(url string) error { return f.write(address, stored{URL: url}) }

// URL is where tablets reached the station when it last asked for pairing, or empty.
func (f Folder) URL() string {
	content, _ := f.read(address)
	return content.URL
}

// Link is the address that a QR code holds.
func Link(url, code string) string { return url + "/pair?code=" + code }

// Invite makes a code with which one browser can pair.
func (f Folder) Invite(now time.Time) (code string, err error) {
	earlier, err := f.hashes(invitation)
	if err != nil {
		return "", err
	}
	for _, name := range earlier {
		if content, _ := f.read(invitation + name); now.After(content.Expires) {
			_ = os.Remove(f.path(invitation + name)) // it admits no one either way
		}
	}
	code = rand.Text()[:codeChars]
	return code[:codeChars/2] + "-" + code[codeChars/2:], f.write(invitation+hash(strings.ToLower(code)), stored{Expires: now.Add(InvitationLasts)})
}

// Pair uses up a code, and returns the secret that the browser is to keep.
func (f Folder) Pair(code, name string, now time.Time) (token string, err error) {
	name = strings.TrimSpace(name)
	if name == "" || !utf8.ValidString(name) || utf8.RuneCountInString(name) > nameChars || strings.ContainsFunc(name, unicode.IsControl) {
		return "", errs.Invalidf("give this tablet a name of up to %d characters, on one line", nameChars)
	}
	// Base32 has no 0, 1 or 8, so those were meant as letters.
	file := invitation + hash(strings.NewReplacer("-", "", " ", "", "0", "o", "1", "i", "8", "b").Replace(units.Normalize(code)))
	// Of two browsers with one code, only one can remove the file.
	if content, ok := f.read(file); !ok || now.After(content.Expires) || os.Remove(f.path(file)) != nil {
		return "", errs.Invalidf("this code is wrong, used or too old: get a new one at the station")
	}
	token = rand.Text()
	return token, f.write(device+hash(token), stored{Name: name, Paired: now})
}

// Admits reports whether a browser's secret is that of a paired device.
func (f Folder) Admits(token string) bool {
	_, ok := f.read(device + hash(token))
	return ok
}

// Devices lists the paired browsers, oldest first.
func (f Folder) Devices() ([]Device, error) {
	hashes, err := f.hashes(device)
	devices := []Device{}
	for _, name := range hashes {
		if content, ok := f.read(device + name); ok {
			devices = append(devices, Device{name[:idChars], content.Name, content.Paired})
		}
	}
	slices.SortFunc(devices, func(a, b Device) int { return a.Paired.Compare(b.Paired) })
	return devices, err
}

// Revoke shuts out the device with an id, or the only one with a name.
func (f Folder) Revoke(idOrName string) (Device, error) {
	devices, err := f.Devices()
	if err != nil {
		return Device{}, err
	}
	wanted := units.Normalize(idOrName)
	devices = slices.DeleteFunc(devices, func(d Device) bool { return d.ID != wanted && units.Normalize(d.Name) != wanted })
	if len(devices) != 1 {
		return Device{}, errs.Invalidf("%.80q names %d tablets: give the id of one from the list", idOrName, len(devices))
	}
	hashes, err := f.hashes(device)
	for _, name := range hashes {
		if strings.HasPrefix(name, devices[0].ID) {
			err = errors.Join(err, os.Remove(f.path(device+name)))
		}
	}
	textfile.SyncFolder(string(f))
	return devices[0], err
}
