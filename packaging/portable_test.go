package main

import (
	"cmp"
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"testing"
)

type listedPackage struct {
	ImportPath, Dir string
	GoFiles         []string
	ImportMap       map[string]string
	Module          module
}

type importerFunc func(path string) (*types.Package, error)

func (f importerFunc) Import(path string) (*types.Package, error) { return f(path) }

// Type-checking takes seconds where cross-compiling takes minutes, and it covers the
// tests too. It finds a call that a system lacks, and a constant too big for 32 bits.
func TestCodeAndTestsTypeCheckOnOtherSystems(t *testing.T) {
	if testing.Short() {
		t.Skip("type-checking every library three times is too slow for -short")
	}
	for _, target := range must(chooseTargets([]string{"linux-armv7", "windows-amd64", "macos-arm64"})) {
		t.Run(target.name, func(t *testing.T) {
			listed := must(output(target.env(), "go", "list", "-C", "..", "-deps", "-test",
				"-json=ImportPath,Dir,GoFiles,ImportMap,Module", "./..."))
			checked := map[string]*types.Package{"unsafe": types.Unsafe}
			positions := token.NewFileSet()
			for decoder := json.NewDecoder(strings.NewReader(listed)); decoder.More(); {
				var pkg listedPackage // Each package comes after those that it imports.
				if err := decoder.Decode(&pkg); err != nil {
					t.Fatal(err)
				}
				if pkg.ImportPath == "unsafe" || strings.HasSuffix(pkg.ImportPath, ".test") {
					continue
				}
				var files []*ast.File
				for _, name := range pkg.GoFiles {
					path := filepath.Join(pkg.Dir, name)
					files = append(files, must(parser.ParseFile(positions, path, nil, parser.SkipObjectResolution)))
				}
				config := types.Config{
					IgnoreFuncBodies: !pkg.Module.Main,
					Sizes:            types.SizesFor("gc", target.goarch),
					Importer: importerFunc(func(path string) (*types.Package, error) {
						return checked[cmp.Or(pkg.ImportMap[path], path)], nil
					}),
					Error: func(err error) { t.Error(err) },
				}
				path, _, _ := strings.Cut(pkg.ImportPath, " ")
				checked[pkg.ImportPath], _ = config.Check(path, positions, files, nil)
			}
			if checked["aligntool/cmd/aligntool"] == nil {
				t.Error("the program was not checked")
			}
		})
	}
}
