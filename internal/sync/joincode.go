package sync

import (
	"crypto/ed25519"
	"encoding/asn1"
	"encoding/base32"
	"encoding/binary"
	"hash/crc32"
	"strings"
	"unicode"

	"aligntool/internal/errs"

	"golang.org/x/text/width"
)

// membership is what a station knows of its hub: the content of its join code.
type membership struct {
	HubKey ed25519.PublicKey `json:"hub_key"`
	Login  string            `json:"login"`
	Name   string            `json:"name"`
	Secret []byte            `json:"secret"` // Unlike the password, it is never shown to a broker.
	Broker Broker            `json:"broker"`
}

// joinCode is a membership in ASN.1, which is compact and lets a later release add fields at the end.
type joinCode struct {
	HubKey, Secret, Pin, CA     []byte
	Login, Name, User, Password []byte
	URLs                        []byte
	Embedded                    bool
}

const (
	codePrefix   = "ALIGN1"
	maxCodeBytes = 16 << 10
)

func (m membership) code() (string, error) {
	b := m.Broker
	data, err := asn1.Marshal(joinCode{
		HubKey:   m.HubKey,
		Secret:   m.Secret,
		Pin:      b.Pin,
		CA:       b.CA,
		Login:    []byte(m.Login),
		Name:     []byte(m.Name),
		User:     []byte(b.User),
		Password: []byte(b.Password),
		URLs:     []byte(strings.Join(b.URLs, ",")),
		Embedded: b.Embedded,
	})
	data = binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
	return codePrefix + "-" + base32.StdEncoding.WithPadding(base32.NoPadding).EncodeToString(data), err
}

// parseCode forgives what mail and chat do to a code: line breaks, quotes, case and width.
func parseCode(text string) (membership, error) {
	text = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToUpper(r)
		}
		return -1
	}, width.Fold.String(text[:min(len(text), 4*maxCodeBytes)]))
	digits, ok := strings.CutPrefix(text, codePrefix)
	if !ok {
		return membership{}, errs.Invalidf(
			"that is not a join code: one starts with %s- and comes from the hub", codePrefix)
	}
	damaged := errs.Invalidf("the join code is incomplete or mistyped: copy all of it again")
	data, err := base32.StdEncoding.WithPadding(base32.NoPadding).DecodeString(digits)
	end := len(data) - crc32.Size
	if err != nil || end < 0 || crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return membership{}, damaged
	}
	var c joinCode
	_, err = asn1.Unmarshal(data[:end], &c)
	if err != nil || len(c.HubKey) != ed25519.PublicKeySize || !isLogin(string(c.Login), stationPrefix) {
		return membership{}, damaged
	}
	b, err := ParseBroker(string(c.URLs))
	b.User = string(c.User)
	b.Password = string(c.Password)
	b.Pin = c.Pin
	b.CA = c.CA
	b.Embedded = c.Embedded
	return membership{HubKey: c.HubKey, Login: string(c.Login), Name: string(c.Name), Secret: c.Secret, Broker: b}, err
}
