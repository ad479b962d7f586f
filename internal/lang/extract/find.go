package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"aligntool/internal/lang"
)

// messages gives the folders that use each message.
type messages map[lang.ID][]string

func (m messages) add(id lang.ID, file string) {
	if folder := path.Dir(file); id != "" && !slices.Contains(m[id], folder) {
		m[id] = append(m[id], folder)
		slices.Sort(m[id])
	}
}

// configText matches the English of a text in the built-in TOML files.
var configText = regexp.MustCompile(`\ben = ("(?:[^"\\]|\\.)*")`)

// findMessages reads the Go files, templates, scripts and built-in TOML files of the project.
func findMessages(root fs.FS) (messages, error) {
	found := messages{}
	goFiles := map[string]*ast.File{}
	err := eachSource(root, func(name, source string) (err error) {
		switch path.Ext(name) {
		case ".go":
			goFiles[name], err = parser.ParseFile(token.NewFileSet(), name, source, parser.SkipObjectResolution)
		case ".html", ".js":
			for _, id := range lang.MessagesIn(source) {
				found.add(id, name)
			}
		case ".toml":
			for _, match := range configText.FindAllStringSubmatch(source, -1) {
				english, _ := strconv.Unquote(match[1])
				found.add(lang.ID(english), name)
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	findInGo(goFiles, found)
	return found, nil
}

// eachSource visits the product's own source files, and none of a test.
func eachSource(root fs.FS, visit func(name, source string) error) error {
	return fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir():
			top, _, _ := strings.Cut(name, "/")
			if entry.Name() == "testdata" || !slices.Contains([]string{".", "cmd", "configs", "internal"}, top) {
				return fs.SkipDir
			}
			return nil
		case strings.HasSuffix(name, "_test.go"), !slices.Contains([]string{".go", ".html", ".js", ".toml"}, path.Ext(name)):
			return nil
		}
		source, err := fs.ReadFile(root, name)
		if err != nil {
			return err
		}
		return visit(name, string(source))
	})
}

// callee identifies a function without type checking: an exported one by its name, any other by its folder too.
type callee struct{ folder, name string }

func calleeOf(file, name string) callee {
	if ast.IsExported(name) {
		return callee{name: name}
	}
	return callee{path.Dir(file), name}
}

// findInGo adds every literal that is given to a function in the place of a lang.ID.
func findInGo(files map[string]*ast.File, found messages) {
	positions := idPositions(files)
	for name, file := range files {
		for node := range ast.Preorder(file) {
			call, ok := node.(*ast.CallExpr)
			if !ok {
				continue
			}
			function := types.ExprString(call.Fun)
			if function == "fmt.Errorf" {
				continue
			}
			for _, at := range positions[calleeOf(name, function[strings.LastIndex(function, ".")+1:])] {
				if at < len(call.Args) {
					found.add(lang.ID(literal(call.Args[at])), name)
				}
			}
		}
	}
}

// idPositions says which parameters of each function are a lang.ID.
func idPositions(files map[string]*ast.File) map[callee][]int {
	positions := map[callee][]int{}
	for name, file := range files {
		idType := "lang.ID"
		if file.Name.Name == "lang" {
			idType = "ID"
		}
		for _, declaration := range file.Decls {
			function, ok := declaration.(*ast.FuncDecl)
			if !ok {
				continue
			}
			key, at := calleeOf(name, function.Name.Name), 0
			for _, field := range function.Type.Params.List {
				for range max(1, len(field.Names)) {
					if types.ExprString(field.Type) == idType {
						positions[key] = append(positions[key], at)
					}
					at++
				}
			}
		}
	}
	return positions
}

// literal returns the value of a string literal or a sum of them, and "" for anything else.
func literal(expression ast.Expr) string {
	switch e := expression.(type) {
	case *ast.BasicLit:
		if e.Kind == token.STRING {
			value, _ := strconv.Unquote(e.Value)
			return value
		}
	case *ast.BinaryExpr:
		if left, right := literal(e.X), literal(e.Y); left != "" && right != "" {
			return left + right
		}
	}
	return ""
}
