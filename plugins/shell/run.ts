import { defineCommand } from "tk";

export default defineCommand({
  summary: "Run a chain of commands that is kept in a file",
  description: "A job holds what would follow `tk` on a command line, with a shell's quotes, line breaks anywhere " +
    "between words, and # comments. Nothing in it is expanded. Each FILE, and any other option, goes to its first " +
    "command. --set NAME=VALUE gives its expressions a constant, and replaces one that the job sets.",
  operands: { job: { type: "string", placeholder: "JOB.tk", help: "The file of commands" } },
  runsJob: true,
  examples: [{
    task: "Run a job, with a limit of this run's own",
    args: ["warm.tk", "--set", "limit=10"],
    files: { "warm.tk": "# The warm cities\nfilter 'temp > limit'\nthen select city\n" },
    stdin: "city,temp\nOslo,-1.5\nLima,19\n",
    stdout: "city\nLima\n",
  }],
  // The host has put the job's commands in this one's place.
  run() {},
});
