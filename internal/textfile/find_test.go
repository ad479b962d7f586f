package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestFindTakesTheFileThatWasMeant(t *testing.T) {
	for _, c := range []struct{ files, want, passedOver string }{
		{"other.toml", "site.toml", ""},
		{"Site.toml", "Site.toml", ""},
		{"SITE.TOML.TXT", "SITE.TOML.TXT", ""},
		{"site.toml site.toml.txt", "site.toml", "site.toml.txt"},
		{"Site.toml.txt Site.toml", "Site.toml", "Site.toml.txt"},
	} {
		dir := t.TempDir()
		for name := range strings.FieldsSeq(c.files) {
			if err := os.WriteFile(filepath.Join(dir, name), nil, 0o600); err != nil {
				t.Fatal(err)
			}
		}
		path, warning, err := Find(dir, "site.toml")
		named, _, _ := strings.Cut(warning.EN, " ")
		if err != nil || path != filepath.Join(dir, c.want) || named != c.passedOver {
			t.Errorf("among %s: got %s, %q, %v", c.files, path, warning, err)
		}
	}
}
