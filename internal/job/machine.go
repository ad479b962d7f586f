package job

import "aligntool/internal/units"

// Machine is the identity of a machine: its site and its tag, whatever their case or width.
// Two sites may use one tag. Values from [MachineAt] can be compared with ==.
type Machine struct{ Site, Tag string }

// MachineAt returns the machine with a tag at a site, which may be empty.
func MachineAt(site, tag string) Machine {
	return Machine{Site: units.Normalize(site), Tag: units.Normalize(tag)}
}

// Machine returns the machine that the job is about.
func (s Spec) Machine() Machine { return MachineAt(s.Site, s.Tag) }

// Machine returns the machine that the job is about.
func (s Summary) Machine() Machine { return MachineAt(s.Site, s.Tag) }

// Among returns the machine whose history is m's, given the sites at which its tag has jobs. That is m
// itself once it has a job. Until then, a missing site on either side is taken for the only one there is,
// so that naming the site, or forgetting to, does not lose a history.
func (m Machine) Among(sites []string) Machine {
	if len(sites) == 1 && (m.Site == "" || sites[0] == "") {
		m.Site = sites[0]
	}
	return m
}
