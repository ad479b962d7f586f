package sizing

import (
	"testing"

	"aligntool/internal/catalog"
	"aligntool/internal/units"
)

func TestEveryChoiceOfAMethodHasANameAndGivesAFactor(t *testing.T) {
	parts, err := catalog.Load(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	methods := Methods(parts)
	if len(methods) != len(families()) {
		t.Fatalf("%d methods for %v", len(methods), families())
	}
	for _, method := range methods {
		var duties []Duty
		for _, load := range method.Loads {
			duties = append(duties, Duty{Load: load.Value})
		}
		for i, driver := range method.Drivers {
			if (driver.Value == "motor") != (i == 0) {
				t.Errorf("%s: driver %d is %s", method.Family, i, driver.Value)
			}
			duties = append(duties, Duty{Load: "uniform", Driver: driver.Value, Cylinders: 8})
		}
		for _, choice := range append(method.Loads, method.Drivers...) {
			if choice.Label.IsZero() {
				t.Errorf("%s has no name", choice.Value)
			}
		}
		for _, duty := range duties {
			if _, err := Select(parts, method.Family, Drive{Torque: 10 * units.NewtonMetre, RPM: 1750, Duty: duty}); err != nil {
				t.Errorf("%s, %+v: %v", method.Family, duty, err)
			}
		}
	}
}

func TestEveryListedClassIsAFit(t *testing.T) {
	bores, shafts := FitClasses()
	if len(bores)+len(shafts) < 39 {
		t.Fatalf("only %v and %v", bores, shafts)
	}
	for i, class := range append(bores, shafts...) {
		if zones, err := ParseFit("42" + class); err != nil || zones[0].IsBore() != (i < len(bores)) {
			t.Errorf("%s: %v, %v", class, zones, err)
		}
	}
}
