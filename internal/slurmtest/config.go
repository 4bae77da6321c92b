package slurmtest

import (
	"net"
	"os"
	"os/user"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

const config = `ClusterName=test
SlurmctldHost=localhost($address)
SlurmctldPort=$controllerPort
SlurmdPort=$nodePort
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
MessageTimeout=3

SlurmUser=$user
SlurmdUser=$user
AuthType=auth/munge
AuthInfo=socket=$dir/munge.socket
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
SlurmctldLogFile=$dir/slurmctld.log
SlurmdLogFile=$dir/slurmd.log
MailProg=/bin/true

ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
KillWait=1

SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerType=sched/builtin
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
MaxArraySize=4

SlurmdParameters=config_overrides
NodeName=node NodeAddr=$address CPUs=2
PartitionName=short Nodes=node Default=YES
`

// configure writes slurm.conf.
func (c cluster) configure(t testing.TB, settings []string) {
	t.Helper()
	account, err := user.Current()
	expect.NoError(t, err)
	address := loopback(t)
	values := map[string]string{"dir": c.dir, "user": account.Username, "address": address.String()}
	for _, name := range []string{"controllerPort", "nodePort"} {
		// The first port is held while the second is chosen, so that they differ.
		probe, err := net.ListenTCP("tcp4", &net.TCPAddr{IP: address})
		expect.NoError(t, err)
		defer probe.Close()
		values[name] = strconv.Itoa(probe.Addr().(*net.TCPAddr).Port)
	}
	text := os.Expand(config, func(name string) string { return values[name] }) + strings.Join(settings, "\n") + "\n"
	expect.NoError(t, os.WriteFile(c.path("slurm.conf"), []byte(text), 0o600))
}

// loopback returns the address of the host's name. Slurm listens there or on
// every interface; it cannot be given another address.
func loopback(t testing.TB) net.IP {
	t.Helper()
	host, err := os.Hostname()
	expect.NoError(t, err)
	addresses, err := net.DefaultResolver.LookupIP(t.Context(), "ip4", host)
	if err != nil || slices.ContainsFunc(addresses, func(ip net.IP) bool { return !ip.IsLoopback() }) {
		unavailable(t, "a test cluster would be open to the network; make %s resolve to 127.0.0.1 alone in /etc/hosts", host)
	}
	return addresses[0]
}
