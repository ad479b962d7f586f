package main

import (
	"fmt"
	"path/filepath"
)

const debConfig = "packaging/deb/nfpm.yaml"

func writeDeb(path, stage string, t target, rev revision) error {
	maintainer, err := maintainer()
	if err != nil {
		return err
	}
	env := []string{
		"STAGE=" + filepath.ToSlash(stage),
		"ARCH=" + t.debArch,
		"VERSION=" + rev.version,
		"MAINTAINER=" + maintainer,
		fmt.Sprint("SOURCE_DATE_EPOCH=", rev.time.Unix()),
	}
	_, err = output(env, "go", "tool", "-modfile=packaging/tools.mod", "nfpm",
		"package", "--config", debConfig, "--packager", "deb", "--target", path)
	return err
}

// maintainer is git's configured user or, on a machine without one, the commit's author.
func maintainer() (string, error) {
	name, nameErr := output(nil, "git", "config", "user.name")
	email, emailErr := output(nil, "git", "config", "user.email")
	if nameErr == nil && emailErr == nil {
		return name + " <" + email + ">", nil
	}
	return output(nil, "git", "log", "-1", "--no-show-signature", "--format=%an <%ae>")
}
