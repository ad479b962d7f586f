// Package fitter holds only a test: a careless fitter who does whole jobs on the simulator's machines,
// makes slips at random and answers questions truthfully. Whether a machine is good comes from the
// simulator's geometry, and never from the code under test.
package fitter
