package sync

import (
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"net"
	"os"
	"strconv"
	"strings"
	"time"

	"aligntool/internal/logbook"
)

// authority signs the embedded broker's certificate. It lasts as long as the logbook, so that
// join codes still pin it after the hub has changed its name or address.
type authority struct {
	Cert []byte `json:"cert"`
	Key  []byte `json:"key"`
}

// newCertificate makes a key and a certificate that no wrong clock can find expired. A nil parent makes it self-signed.
func newCertificate(
	template, parent *x509.Certificate, parentKey *ecdsa.PrivateKey,
) ([]byte, *ecdsa.PrivateKey, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, nil, err
	}
	if parent == nil {
		parent, parentKey = template, key
	}
	template.NotBefore = time.Unix(0, 0)
	template.NotAfter = time.Date(9999, 12, 31, 23, 59, 59, 0, time.UTC)
	der, err := x509.CreateCertificate(rand.Reader, template, parent, key.Public(), parentKey)
	return der, key, err
}

func newAuthority(hubID string) (authority, error) {
	template := &x509.Certificate{
		Subject:               pkix.Name{CommonName: "aligntool hub " + hubID},
		IsCA:                  true,
		BasicConstraintsValid: true,
		KeyUsage:              x509.KeyUsageCertSign,
	}
	cert, key, err := newCertificate(template, nil, nil)
	if err != nil {
		return authority{}, err
	}
	encodedKey, err := x509.MarshalECPrivateKey(key)
	return authority{Cert: cert, Key: encodedKey}, err
}

// hubAuthority returns the hub's authority, which it makes on first use.
func hubAuthority(tx *logbook.Tx) (*x509.Certificate, *ecdsa.PrivateKey, error) {
	a, err := authoritySetting.get(tx)
	if err != nil {
		return nil, nil, err
	}
	if a.Cert == nil {
		if a, err = newAuthority(tx.Station()); err != nil {
			return nil, nil, err
		}
		if err := authoritySetting.set(tx, a); err != nil {
			return nil, nil, err
		}
	}
	cert, err := x509.ParseCertificate(a.Cert)
	if err != nil {
		return nil, nil, err
	}
	key, err := x509.ParseECPrivateKey(a.Key)
	return cert, key, err
}

func pinOf(cert *x509.Certificate) []byte {
	sum := sha256.Sum256(cert.RawSubjectPublicKeyInfo)
	return sum[:20]
}

// BrokerTLS is the embedded broker's side of TLS, with a certificate for this machine's names and for host.
func BrokerTLS(ctx context.Context, book *logbook.Logbook, host string) (config *tls.Config, err error) {
	template := &x509.Certificate{Subject: pkix.Name{CommonName: "aligntool broker"},
		KeyUsage: x509.KeyUsageDigitalSignature, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth}}
	for _, name := range append(localNames(), host, "localhost", "127.0.0.1", "::1") {
		if ip := net.ParseIP(name); ip != nil {
			template.IPAddresses = append(template.IPAddresses, ip)
		} else if isHostName(name) {
			template.DNSNames = append(template.DNSNames, name)
		}
	}
	err = book.Write(ctx, func(tx *logbook.Tx) error {
		parent, parentKey, err := hubAuthority(tx)
		if err != nil {
			return err
		}
		der, key, err := newCertificate(template, parent, parentKey)
		chain := tls.Certificate{Certificate: [][]byte{der, parent.Raw}, PrivateKey: key}
		config = &tls.Config{Certificates: []tls.Certificate{chain}}
		return err
	})
	return config, err
}

func isHostName(name string) bool {
	return name != "" && strings.Trim(strings.ToLower(name), "abcdefghijklmnopqrstuvwxyz0123456789-.") == ""
}

// localNames are the addresses and the name by which other machines may know this one.
func localNames() []string {
	var names []string
	addresses, _ := net.InterfaceAddrs() // With none, the host name is still worth trying.
	for _, address := range addresses {
		network, ok := address.(*net.IPNet)
		if ok && network.IP.IsGlobalUnicast() && network.IP.To4() != nil && len(names) < 4 {
			names = append(names, network.IP.String())
		}
	}
	if name, err := os.Hostname(); err == nil && isHostName(name) {
		names = append(names, name)
	}
	if len(names) == 0 {
		return []string{"localhost"}
	}
	return names
}

// EmbeddedBroker is how stations reach a hub whose own broker listens on host, or with "" on every interface.
func EmbeddedBroker(host string, port int, secure bool) Broker {
	scheme := "tcp://"
	if secure {
		scheme = "tls://"
	}
	hosts := []string{host}
	if host == "" {
		hosts = localNames()
	}
	b := Broker{Embedded: true}
	for _, name := range hosts {
		b.URLs = append(b.URLs, scheme+net.JoinHostPort(name, strconv.Itoa(port)))
	}
	return b
}
