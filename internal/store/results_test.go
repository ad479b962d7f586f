package store

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"aligntool/internal/job"
	"aligntool/internal/tolerance"
)

func TestEveryFieldOfAResultIsDocumented(t *testing.T) {
	manual, err := os.ReadFile("../../docs/mqtt.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range []reflect.Type{
		reflect.TypeFor[result](), reflect.TypeFor[tolerance.PublicCheck](), reflect.TypeFor[job.PublicStep](), reflect.TypeFor[job.PublicDecision](),
	} {
		for _, field := range reflect.VisibleFields(part) {
			if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "" && !strings.Contains(string(manual), "`"+name+"`") {
				t.Errorf("docs/mqtt.md does not describe %s", name)
			}
		}
	}
}
