// Command packaging builds a release: an archive for each target, a .deb for
// each Linux target, and their checksums. Run it from the repository's root:
//
//	go run ./packaging [-o DIR] [TARGET...]
package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func main() {
	log.SetFlags(0)
	out := flag.String("o", "dist", "write the release to `DIR`")
	flag.Usage = func() {
		log.Printf("usage: go run ./packaging [-o DIR] [TARGET...]\ntargets (default: all): %s", targetNames())
		flag.PrintDefaults()
	}
	flag.Parse()
	if err := buildRelease(*out, flag.Args()); err != nil {
		log.Fatal("packaging: ", err)
	}
}

func buildRelease(out string, names []string) error {
	chosen, err := chooseTargets(names)
	if err != nil {
		return err
	}
	if _, err := os.Stat(debConfig); err != nil {
		return errors.New("run this from the repository's root")
	}
	rev, err := currentRevision()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	for _, t := range chosen {
		log.Printf("building %s for %s", rev.version, t.name)
		if err := buildTarget(t, rev, out); err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
	}
	return writeChecksums(out, rev.filePrefix())
}

func buildTarget(t target, rev revision, out string) error {
	stage, err := os.MkdirTemp("", "aligntool-release")
	if err != nil {
		return err
	}
	defer os.RemoveAll(stage)
	if err := stageFiles(t, rev, stage); err != nil {
		return err
	}
	archive := filepath.Join(out, rev.filePrefix()+t.name+t.archiveSuffix())
	if err := writeArchive(archive, os.DirFS(stage), rev.time); err != nil {
		return err
	}
	if t.debArch == "" {
		return nil
	}
	return writeDeb(filepath.Join(out, rev.filePrefix()+t.debArch+".deb"), stage, t, rev)
}

// writeChecksums covers every file of this version in out, so targets may be built one at a time.
func writeChecksums(out, prefix string) error {
	name := prefix + "checksums.txt"
	files, err := os.ReadDir(out)
	if err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, file := range files {
		if !strings.HasPrefix(file.Name(), prefix) || file.Name() == name {
			continue
		}
		data, err := os.ReadFile(filepath.Join(out, file.Name()))
		if err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(data), file.Name())
	}
	return os.WriteFile(filepath.Join(out, name), sums.Bytes(), 0o644)
}

// output runs a program with more environment variables and returns what it printed.
func output(env []string, program string, args ...string) (string, error) {
	cmd := exec.Command(program, args...)
	cmd.Env = append(os.Environ(), env...)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s%s", program, args[0], err, stdout, &stderr)
	}
	return strings.TrimSpace(string(stdout)), nil
}
