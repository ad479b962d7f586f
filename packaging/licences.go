package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	licenceFile = regexp.MustCompile(`(?i)^(.*-)?((un)?licen[cs]e|copying|ofl\b|e[dp]l-v\d)`)
	noticeFile  = regexp.MustCompile(`(?i)^(notice|patents|copyright)`)
	fontFile    = regexp.MustCompile(`(?i)\.(ttf|ttc|otf|woff2?)$`)
)

// linkedPackage is what go list says of a package.
type linkedPackage struct {
	Dir        string
	EmbedFiles []string
	Module     *module // Module is nil in the standard library.
}

type module struct {
	Path, Version, Dir string
	Main               bool
}

// work is someone else's work in the binary.
type work struct {
	root    string   // The root must hold a licence.
	folders []string // The root and the linked folders below it may each add terms.
}

// thirdPartyLicences is the text of every licence that covers a part of the target's binary.
func thirdPartyLicences(t target) ([]byte, error) {
	listed, err := output(t.env(), "go", "list", "-deps", "-json=Dir,EmbedFiles,Module", mainPackage)
	if err != nil {
		return nil, err
	}
	var packages []linkedPackage
	for decoder := json.NewDecoder(strings.NewReader(listed)); decoder.More(); {
		var pkg linkedPackage
		if err := decoder.Decode(&pkg); err != nil {
			return nil, err
		}
		packages = append(packages, pkg)
	}
	toolchain, err := output(nil, "go", "env", "GOVERSION", "GOROOT")
	if err != nil {
		return nil, err
	}
	goVersion, goRoot, _ := strings.Cut(toolchain, "\n")
	works := worksIn(packages)
	works["Go runtime and standard library "+goVersion] = work{root: goRoot, folders: []string{goRoot}}
	return licenceText(works)
}

// worksIn finds the linked modules and the fonts that this module embeds, by title.
// A font that another module embeds is covered by that module's licence files.
func worksIn(packages []linkedPackage) map[string]work {
	works := map[string]work{}
	for _, pkg := range packages {
		if pkg.Module == nil {
			continue
		}
		if pkg.Module.Main {
			for _, file := range pkg.EmbedFiles {
				if fontFile.MatchString(file) {
					dir := filepath.Join(pkg.Dir, filepath.Dir(file))
					works["Font "+filepath.Base(file)] = work{root: dir, folders: []string{dir}}
				}
			}
			continue
		}
		title := pkg.Module.Path + " " + pkg.Module.Version
		folders := works[title].folders
		for dir := pkg.Dir; len(dir) >= len(pkg.Module.Dir) && !slices.Contains(folders, dir); dir = filepath.Dir(dir) {
			folders = append(folders, dir)
		}
		works[title] = work{root: pkg.Module.Dir, folders: folders}
	}
	return works
}

func licenceText(works map[string]work) ([]byte, error) {
	var text bytes.Buffer
	titles := slices.Sorted(maps.Keys(works))
	fmt.Fprintf(&text, "aligntool contains these works of others, under the terms that follow.\n\n")
	fmt.Fprintf(&text, "  %s\n", strings.Join(titles, "\n  "))
	for _, title := range titles {
		files, err := works[title].terms()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", title, err)
		}
		for _, file := range files {
			terms, err := os.ReadFile(filepath.Join(works[title].root, file))
			if err != nil {
				return nil, err
			}
			rule := strings.Repeat("=", 78)
			fmt.Fprintf(&text, "\n%s\n%s: %s\n%s\n\n", rule, title, filepath.ToSlash(file), rule)
			fmt.Fprintf(&text, "%s\n", bytes.TrimRight(terms, "\r\n"))
		}
	}
	return text.Bytes(), nil
}

// terms names the work's licence and notice files, from its root.
func (w work) terms() (files []string, err error) {
	licensed := false
	for _, folder := range slices.Sorted(slices.Values(w.folders)) {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			name := entry.Name()
			isLicence := licenceFile.MatchString(name)
			if entry.IsDir() || filepath.Ext(name) == ".go" || !isLicence && !noticeFile.MatchString(name) {
				continue
			}
			licensed = licensed || isLicence && folder == w.root
			files = append(files, filepath.Join(".", strings.TrimPrefix(folder, w.root), name))
		}
	}
	if !licensed {
		return nil, fmt.Errorf("no licence file in %s, so it cannot be shipped", w.root)
	}
	return files, nil
}
