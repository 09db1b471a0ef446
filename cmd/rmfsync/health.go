package main

import (
	"github.com/spf13/cobra"

	"github.com/rmfsync/rmfsync/internal/httpapi"
)

func newHealthCommand(app *app) *cobra.Command {
	var live bool
	cmd := &cobra.Command{
		Use:   "health",
		Short: "Exit with 0 if the daemon on this machine is ready",
		Long: `Exit with 0 if the daemon on this machine is ready, which means that it reaches Neo4j.

It finds the daemon through the same configuration, and serves as the health check of a container without a shell.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			cfg, err := app.loadConnection()
			if err != nil {
				return err
			}
			if live {
				return httpapi.Probe(cmd.Context(), cfg.Server, "/healthz")
			}
			return httpapi.Probe(cmd.Context(), cfg.Server, "/readyz")
		},
	}
	cmd.Flags().BoolVar(&live, "live", false, "ask only whether the daemon is alive")
	return cmd
}
