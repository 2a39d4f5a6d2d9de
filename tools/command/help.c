/* The help texts. */
#include "help.h"

#include <string.h>

/* A flag's name and value are padded to this many characters, so that the descriptions line up. */
enum { FLAG_WIDTH = 31 };

void print_overview(FILE *file)
{
    fputs(
        "Fit an epidemic model to snapshots of who is infected, and infer the contact network.\n\n"
        "Usage: ttcme COMMAND [ARGUMENTS]\n\n",
        file);
    for (const command_spec *command = commands; command->name; command++)
        fprintf(file, "  %-9s %s\n", command->name, command->summary);
    fputs("\nExamples:\n", file);
    for (const command_spec *command = commands; command->name; command++)
        fprintf(file, "  ttcme %s %s\n", command->name, command->example);
    fputs("\nSee 'ttcme COMMAND --help' for a command's flags.\n", file);
}

/* A heading waits for the first flag under it that the command takes. */
static void print_flags(const command_spec *command)
{
    const char *heading = NULL;
    for (const flag_spec *flag = flags; flag->name; flag++) {
        if (flag->heading)
            heading = flag->heading;
        if (!takes_flag(command, flag))
            continue;
        if (heading)
            printf("\n%s:\n", heading);
        heading = NULL;
        int value_width = FLAG_WIDTH - (int)strlen(flag->name);
        printf("  --%s %-*s", flag->name, value_width, flag->value);
        if ((int)strlen(flag->value) > value_width)
            printf("\n     %*s", FLAG_WIDTH, "");
        printf(" %s\n", flag->help);
    }
}

void print_help(const command_spec *command)
{
    bool reads_snapshots = command->id != SIMULATE;
    printf("%s.\n\nUsage: ttcme %s", command->summary, command->name);
    if (reads_snapshots)
        fputs(" SNAPSHOTS", stdout);
    for (const flag_spec *flag = flags; flag->name; flag++)
        if (needs_flag(command, flag))
            printf(" --%s %s", flag->name, flag->value);
    puts(" [FLAGS]");
    print_flags(command);

    putchar('\n');
    if (reads_snapshots)
        puts("SNAPSHOTS is a CSV file of tests or states, or - for standard input.");
    puts("LINKS is a list of links or of timed contacts, an adjacency matrix, GraphML, or one of\n"
         "complete, empty, chain and ring (for simulate, with the number of nodes: chain:9).");
    puts("COLS is a list of columns, separated by commas. Its flags, and --effect, may be "
         "repeated.");
    if (estimates(command->id))
        puts("Rates and effects that are not given are estimated. So is the test's accuracy, with\n"
             "--sensitivity estimate or --specificity estimate.");
    else
        puts("Every rate and effect that the model has must be given.");
    if (command->id == SAMPLE)
        puts("Without --network the links are sampled too. --parameter-prior may be repeated.");
    printf("\nExample:\n  ttcme %s %s\n", command->name, command->example);
}
