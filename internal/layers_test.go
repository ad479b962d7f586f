// Package internal holds no code, only the test of how the packages below it depend on each other.
package internal

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
)

// layers runs from top to bottom. A subpackage belongs to its parent's area.
var layers = [][]string{
	{"cmd/aligntool"},
	{"internal/web"},
	{"internal/report", "internal/sheet"},
	{"internal/capture"},
	{"internal/store"},
	{"internal/job"},
	{"internal/tolerance", "internal/bolting", "internal/sizing", "internal/sim"},
	{"internal/catalog", "internal/align", "internal/gauge", "internal/sync", "internal/account"},
	{"internal/units", "internal/logbook", "configs"},
	{"internal/textfile"},
	{"internal/errs"},
	{"internal/lang"},
}

// place gives a package's area and its row in layers, or -1.
func place(pkg string) (area string, row int) {
	for row, areas := range layers {
		for _, area := range areas {
			if strings.HasPrefix(pkg+"/", area+"/") {
				return area, row
			}
		}
	}
	return "", -1
}

// sources parses the Go files of every platform under the folders, tests apart.
func sources(t *testing.T, folders ...string) map[string]*ast.File {
	t.Helper()
	files := map[string]*ast.File{}
	for _, folder := range folders {
		err := fs.WalkDir(os.DirFS(".."), folder, func(name string, _ fs.DirEntry, err error) error {
			if err == nil && strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
				files[name], err = parser.ParseFile(token.NewFileSet(), "../"+name, nil, parser.SkipObjectResolution)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return files
}

func importPath(spec *ast.ImportSpec) string { return strings.Trim(spec.Path.Value, `"`) }

func TestPackagesImportOnlyFromBelow(t *testing.T) {
	for name, file := range sources(t, "cmd", "configs", "internal") {
		area, row := place(path.Dir(name))
		if row < 0 {
			t.Errorf("%s is in no layer: give its package a row", name)
			continue
		}
		for _, spec := range file.Imports {
			imported, ours := strings.CutPrefix(importPath(spec), "aligntool/")
			if importedArea, importedRow := place(imported); ours && importedArea != area && importedRow <= row {
				t.Errorf("%s imports %s, which is not below it", name, imported)
			}
		}
	}
}

func TestCalculationsUseNoFilesNetworkOrClock(t *testing.T) {
	pure := []string{"internal/job", "internal/tolerance", "internal/bolting", "internal/sizing", "internal/align"}
	harmless := slices.Concat(pure, []string{
		"bytes", "cmp", "encoding/json", "errors", "fmt", "iter", "maps", "math", "math/big", "math/bits", "reflect", "regexp", "slices", "sort",
		"strconv", "strings", "sync", "unicode", "unicode/utf8", "golang.org/x/text/unicode/norm",
		"crypto/rand", "image", "image/jpeg", "image/png", "time", "internal/logbook/digest",
		"configs", "internal/catalog", "internal/errs", "internal/lang", "internal/textfile", "internal/units",
	})
	// What does reach outside in those packages, by the start of its name.
	harmful := []string{"time.Now", "time.Since", "time.Until", "time.Sleep", "time.After", "time.New", "time.Tick",
		"fmt.Print", "fmt.Scan", "catalog.Load", "textfile.Read", "textfile.Replace", "textfile.Sync"}

	for name, file := range sources(t, pure...) {
		for _, spec := range file.Imports {
			if !slices.Contains(harmless, strings.TrimPrefix(importPath(spec), "aligntool/")) {
				t.Errorf("%s imports %s, which is not known to be free of I/O and clocks", name, importPath(spec))
			}
		}
		for node := range ast.Preorder(file) {
			if selector, ok := node.(*ast.SelectorExpr); ok {
				used := types.ExprString(selector)
				if slices.ContainsFunc(harmful, func(start string) bool { return strings.HasPrefix(used, start) }) {
					t.Errorf("%s uses %s", name, used)
				}
			}
		}
	}
}

// A station in a browser brings its own transport, and has no use for a broker or for modernc.org/sqlite.
func TestTheBrowserLinksNoMQTT(t *testing.T) {
	banned := []string{
		"github.com/eclipse/paho", "github.com/nats-io/", "modernc.org/",
		"aligntool/internal/sync/mqtt", "aligntool/internal/sync/broker",
	}
	for _, root := range []string{"./sync", "./web/station"} {
		list := exec.CommandContext(t.Context(), "go", "list", "-deps", root)
		list.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
		list.Stderr = t.Output()
		linked, err := list.Output()
		if err != nil {
			t.Fatalf("go list %s: %v", root, err)
		}
		for pkg := range strings.FieldsSeq(string(linked)) {
			if slices.ContainsFunc(banned, func(start string) bool { return strings.HasPrefix(pkg, start) }) {
				t.Errorf("%s links %s", root, pkg)
			}
		}
	}
}
