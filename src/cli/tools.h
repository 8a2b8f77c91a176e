/* The commands that the Python package carries out. */
#ifndef VMOM_CLI_TOOLS_H
#define VMOM_CLI_TOOLS_H

/* Becomes `python3 -m vmom COMMAND WORDS...`, where argv[1] is the command. It returns, with an
 * exit status, only after saying what is missing. */
int tools_hand_over(int argc, char **argv);

#endif
