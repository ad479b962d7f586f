package sizing

import (
	"slices"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// Method says which parts of a [Drive] a family's method has a use for, so that a form can ask for just those.
type Method struct {
	Family string
	Title  lang.Text
	// Clamp is true for clamp elements, which sit on one shaft and may carry a thrust.
	Clamp              bool
	Spacer, Withdrawal bool
	// Offset is true where the method takes an offset and a life.
	Offset      bool
	StartTorque bool

	// Loads and Drivers are those in the maker's table. Drivers is empty if the driver does not matter.
	Loads, Drivers                         []Choice
	Hours, Harsh, HardToService, Cylinders bool
}

// Choice is a value of a [Duty], with its name for people.
type Choice struct {
	Value string
	Label lang.Text
}

// Methods lists the method of every family that [Select] takes.
func Methods(parts *catalog.Catalog) []Method {
	var methods []Method
	for _, family := range families() {
		if method, err := MethodOf(parts, family); err == nil {
			methods = append(methods, method)
		}
	}
	return methods
}

// MethodOf describes one family's method.
func MethodOf(parts *catalog.Catalog, family string) (Method, error) {
	if clamp, ok := clampFamily(family); ok {
		method := Method{Family: string(clamp), Title: lang.T("Clamp element"), Clamp: true}
		return method.withDuty(clampFactors()), nil
	}
	sizes := couplingSizes(parts, family, Drive{})
	if len(sizes) == 0 {
		return Method{}, unknownFamily(family)
	}
	part := sizes[0]
	method := methodFor(part)
	if word(family) == word(anySPC) {
		method.Family = anySPC
		method.Title = lang.T("Disc coupling, by its spacer")
		method.Withdrawal = true
	}
	return method.withDuty(factorsOf(part.Family)), nil
}

func unknownFamily(family string) error {
	return errs.Invalidf("%.40q is not a family that can be selected: use %s", family, strings.Join(families(), ", "))
}

// methodFor is what a coupling's own figures leave to choose.
func methodFor(part catalog.Part) Method {
	_, hasSpacing := limitOf(part, 1, catalog.Spacing)
	hasLengths := len(part.SpacerLengths) > 0
	return Method{
		Family:      part.Family,
		Title:       part.Title,
		Spacer:      hasLengths || hasSpacing || part.AnySpacerLength,
		Withdrawal:  hasLengths,
		Offset:      part.Links > 0,
		StartTorque: part.PeakTorque > 0,
	}
}

func (m Method) withDuty(table *factorTable) Method {
	for _, row := range table.Rows {
		for _, load := range row.Loads {
			m.Loads = append(m.Loads, Choice{load, dutyLabels[load]})
		}
	}
	for _, column := range table.Columns {
		m.Hours = m.Hours || column.Hours > 0
		m.Cylinders = m.Cylinders || column.Cylinders > 0
		for _, driver := range column.Drivers {
			if !slices.ContainsFunc(m.Drivers, func(c Choice) bool { return c.Value == driver }) {
				m.Drivers = append(m.Drivers, Choice{driver, dutyLabels[driver]})
			}
		}
	}
	m.Harsh = table.HighFromRPM > 0
	m.HardToService = table.HardToService > 0
	return m
}

// dutyLabels names every load and driver in the tables of factors.
var dutyLabels = map[string]lang.Text{
	"uniform":                  lang.T("Any uniform load"),
	"moderate":                 lang.T("Any load with moderate shocks"),
	"heavy":                    lang.T("Any load with heavy shocks"),
	"severe":                   lang.T("Any load with severe shocks"),
	"unbalanced":               lang.T("Unbalanced load"),
	"agitator":                 lang.T("Agitator"),
	"ball-mill":                lang.T("Ball mill"),
	"bucket-conveyor":          lang.T("Bucket conveyor"),
	"centrifugal-compressor":   lang.T("Centrifugal compressor"),
	"centrifugal-pump":         lang.T("Centrifugal pump"),
	"conveyor":                 lang.T("Conveyor"),
	"cooling-tower-fan":        lang.T("Cooling tower fan"),
	"crane":                    lang.T("Crane"),
	"crusher":                  lang.T("Crusher"),
	"dredge":                   lang.T("Dredge"),
	"elevator":                 lang.T("Elevator"),
	"fan":                      lang.T("Fan"),
	"generator":                lang.T("Generator"),
	"hammer-mill":              lang.T("Hammer mill"),
	"hoist":                    lang.T("Hoist"),
	"hydraulic-pump":           lang.T("Hydraulic pump"),
	"kiln":                     lang.T("Kiln"),
	"large-fan":                lang.T("Large fan"),
	"light-conveyor":           lang.T("Light conveyor"),
	"line-shaft":               lang.T("Line shaft"),
	"machine-tool":             lang.T("Machine tool"),
	"mixer":                    lang.T("Mixer"),
	"paper-machine":            lang.T("Paper machine"),
	"press":                    lang.T("machine|Press"),
	"printing-press":           lang.T("Printing press"),
	"propeller":                lang.T("Propeller"),
	"reciprocating-compressor": lang.T("Reciprocating compressor"),
	"reciprocating-pump":       lang.T("Reciprocating pump"),
	"robot":                    lang.T("Robot"),
	"rotary-compressor":        lang.T("Rotary compressor"),
	"small-fan":                lang.T("Small fan"),
	"winch":                    lang.T("Winch"),
	"worm-gear":                lang.T("Worm gear"),
	"motor":                    lang.T("Electric motor"),
	"high-torque-motor":        lang.T("High-torque motor"),
	"servo":                    lang.T("Servo motor"),
	"turbine":                  lang.T("Turbine"),
	"steam-engine":             lang.T("Steam engine"),
	"petrol":                   lang.T("Petrol engine"),
	"diesel":                   lang.T("Diesel engine"),
	"gas":                      lang.T("Gas engine"),
}
