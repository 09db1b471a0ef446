package main

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/rmfsync/rmfsync/graphio"
	"github.com/rmfsync/rmfsync/solver"
)

const (
	exitInfeasible = 3
	// productLimit only keeps a hang from blocking the benchmark.
	productLimit = 10 * time.Minute
)

// An outcome is what one rmfsync command answered and used.
type outcome struct {
	Status                                   solver.Status
	CurrentFlow, PlannedFlow, AttainableFlow float64
	Distance, TotalCost                      float64
	Upgrades                                 []struct{} // only counted
	Stats                                    graphio.Stats

	WallSeconds, PeakBytes float64 // of the whole command
}

func (b *bench) product() string { return filepath.Join(b.scratch, "rmfsync") }

func (b *bench) build(ctx context.Context) error {
	_, err := output(command(ctx, "go", "build", "-C", b.root, "-o", b.product(), "./cmd/rmfsync"))
	return err
}

// ask runs rmfsync with --json and with more environment variables.
func (b *bench) ask(ctx context.Context, env []string, args ...string) (answer outcome, err error) {
	ctx, cancel := context.WithTimeout(ctx, productLimit)
	defer cancel()
	// The result goes to a file, so that nothing of ours runs beside the command.
	result, err := os.Create(filepath.Join(b.scratch, "result.json"))
	if err != nil {
		return answer, err
	}
	defer func() { err = errors.Join(err, result.Close()) }()

	usage := filepath.Join(b.scratch, "usage.json")
	cmd := command(ctx, "python3", slices.Concat([]string{b.peerFile("usage.py"), usage, b.product()}, args, []string{"--json"})...)
	cmd.Env, cmd.Stdout = append(os.Environ(), env...), result
	if _, err := output(cmd); err != nil && !exitedWith(err, exitInfeasible) {
		return answer, err
	}
	err = errors.Join(readJSON(result.Name(), &answer), readJSON(usage, &answer))
	return answer, err
}

func readJSON(path string, into any) error {
	content, err := os.ReadFile(path) //nolint:gosec // A file of the scratch folder.
	if err != nil {
		return err
	}
	return json.Unmarshal(content, into)
}

// solving times the computeMillis of the solve command on an instance.
func (b *bench) solving(in *instance, env []string, question ...string) contestant {
	return func(ctx context.Context) (sample, error) {
		answer, err := b.ask(ctx, env, in.solveArgs(question...)...)
		if err == nil && answer.Status != solver.Upgraded {
			err = errors.New("the instance is " + string(answer.Status) + ", so there is no plan to time")
		}
		return sample{seconds: answer.Stats.ComputeMillis / 1000, plan: answer}, err
	}
}

// planning times the plan for the instance's own required flow.
func (b *bench) planning(in *instance, upgrades solver.Upgrades, env ...string) contestant {
	return b.solving(in, env, "--required-flow", in.requiredFlow, "--upgrades", string(upgrades))
}

func number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
