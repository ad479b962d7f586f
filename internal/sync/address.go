package sync

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"net"
	"net/url"
	"strconv"
	"strings"

	"aligntool/internal/errs"

	"golang.org/x/text/width"
)

// DefaultPort is where the embedded broker listens unless told otherwise.
const DefaultPort = 8883

// Broker says how to reach a broker and log in to it.
type Broker struct {
	// URLs are tried in turn. They are a cluster's nodes, or one hub's addresses.
	URLs     []string `json:"urls"`
	User     string   `json:"user,omitempty"`
	Password string   `json:"password,omitempty"`
	// CA holds the authorities to trust, as PEM. Without it, the system's are trusted.
	CA []byte `json:"ca,omitempty"`
	// Cert and Key are a client certificate and its key, as PEM.
	Cert []byte `json:"cert,omitempty"`
	Key  []byte `json:"key,omitempty"`
	// Pin identifies the authority of a hub's embedded broker. If Embedded is set, nothing else is trusted.
	Pin      []byte `json:"pin,omitempty"`
	Embedded bool   `json:"embedded,omitempty"`
}

// ParseBroker reads one broker URL, or several with commas between. A URL may hold a user and a password.
func ParseBroker(text string) (Broker, error) {
	var b Broker
	for part := range strings.SplitSeq(width.Fold.String(text), ",") {
		part = strings.TrimSpace(part)
		if !strings.Contains(part, "://") {
			part = "tcp://" + part
		}
		u, err := url.Parse(part)
		if err != nil {
			u = &url.URL{}
		}
		var scheme, port string
		switch u.Scheme {
		case "tcp", "mqtt":
			scheme = "tcp"
			port = cmp.Or(u.Port(), "1883")
		case "tls", "ssl", "mqtts":
			scheme = "tls"
			port = cmp.Or(u.Port(), "8883")
		}
		number, err := strconv.ParseUint(port, 10, 16)
		if err != nil || number == 0 || u.Hostname() == "" || len(u.Path) > 1 {
			return Broker{}, errs.Invalidf("a broker's address looks like tcp://host:1883 or tls://host:8883")
		}
		b.URLs = append(b.URLs, scheme+"://"+net.JoinHostPort(u.Hostname(), port))
		if u.User != nil {
			b.User = u.User.Username()
			b.Password, _ = u.User.Password()
		}
	}
	return b, nil
}

// with returns b, changed by whatever other sets.
func (b Broker) with(other Broker) Broker {
	if len(other.URLs) > 0 {
		b.URLs = other.URLs
		b.Embedded = false
	}
	if len(other.CA) > 0 {
		b.CA = other.CA
	}
	if len(other.Cert)+len(other.Key) > 0 {
		b.Cert, b.Key = other.Cert, other.Key
	}
	b.User = cmp.Or(other.User, b.User)
	b.Password = cmp.Or(other.Password, b.Password)
	return b
}

// Check reports certificates and keys that cannot be used.
func (b Broker) Check() error {
	_, err := b.TLSConfig("")
	return err
}

// TLSConfig returns the settings with which a transport reaches the broker at host.
// A certificate that they refuse is a permanent fault.
func (b Broker) TLSConfig(host string) (*tls.Config, error) {
	var roots *x509.CertPool
	if len(b.CA) > 0 {
		roots = x509.NewCertPool()
		if !roots.AppendCertsFromPEM(b.CA) {
			return nil, errs.Invalidf("the broker's CA file holds no certificate in PEM form")
		}
	}
	config := &tls.Config{
		ServerName: host,
		// VerifyConnection does the checking, because a pin must hold whatever the name and the clock.
		InsecureSkipVerify: true,
		VerifyConnection: func(state tls.ConnectionState) error {
			return b.verify(state.PeerCertificates, host, roots)
		},
	}
	if len(b.Cert)+len(b.Key) > 0 {
		pair, err := tls.X509KeyPair(b.Cert, b.Key)
		if err != nil {
			return nil, errs.Invalidf("give the client certificate and its own key, both in PEM form (%w)", err)
		}
		config.Certificates = []tls.Certificate{pair}
	}
	return config, nil
}

func (b Broker) verify(chain []*x509.Certificate, host string, roots *x509.CertPool) error {
	if len(chain) == 2 && bytes.Equal(pinOf(chain[1]), b.Pin) && chain[0].CheckSignatureFrom(chain[1]) == nil {
		return nil
	}
	if b.Embedded {
		return Permanent(errs.Invalidf(
			"its certificate is not the one in the join code, so it is not this station's hub"))
	}
	options := x509.VerifyOptions{DNSName: host, Roots: roots, Intermediates: x509.NewCertPool()}
	for _, intermediate := range chain[1:] {
		options.Intermediates.AddCert(intermediate)
	}
	if _, err := chain[0].Verify(options); err != nil {
		return Permanent(errs.Invalidf(
			"its certificate is not trusted (%w): check the CA, the host name and this device's clock", err))
	}
	return nil
}
