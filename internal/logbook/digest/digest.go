// Package digest holds the hash that names a logbook entry, for packages that must not depend on a database.
package digest

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"

	"aligntool/internal/errs"
)

// Hash is a SHA-256 sum. As text it is hexadecimal.
type Hash [sha256.Size]byte

func (h Hash) String() string { return hex.EncodeToString(h[:]) }

// IsZero reports whether h is no hash at all.
func (h Hash) IsZero() bool { return h == Hash{} }

// MarshalText implements [encoding.TextMarshaler].
func (h Hash) MarshalText() ([]byte, error) { return []byte(h.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (h *Hash) UnmarshalText(text []byte) error {
	sum, err := hex.DecodeString(string(text))
	if err != nil || len(sum) != len(h) {
		return errs.Invalidf("a hash is 64 hexadecimal digits")
	}
	*h = Hash(sum)
	return nil
}

// Scan implements [database/sql.Scanner]. A damaged value is left for verification to find.
func (h *Hash) Scan(value any) error {
	sum, ok := value.([]byte)
	if !ok {
		return fmt.Errorf("a hash is stored as %T", value)
	}
	*h = Hash{}
	copy(h[:], sum)
	return nil
}
