/* The command line: it asks for help, or is a request, or is wrong. */
#include "arguments.h"

#include "front/parse.h"
#include "help.h"

#include <string.h>

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

parse_result parse_arguments(int argc, char **argv, request *req)
{
    if (argc < 2) {
        print_overview(stderr);
        return PARSED_USAGE_ERROR;
    }
    const char *name = argv[1];
    if (asks_for_help(name) || strcmp(name, "help") == 0) {
        print_overview(stdout);
        return PARSED_HELP;
    }
    if (strcmp(name, "--version") == 0) {
        printf("ttcme %s\n", ttc_version());
        return PARSED_HELP;
    }

    const command_spec *command = find_command(name);
    if (!command) {
        fprintf(stderr, "ttcme: there is no command '%s'\nSee 'ttcme --help'.\n", name);
        return PARSED_USAGE_ERROR;
    }
    for (int i = 2; i < argc; i++) {
        if (asks_for_help(argv[i])) {
            print_help(command);
            return PARSED_HELP;
        }
    }
    ttc_status status = parse_request(command, argv + 2, req);
    if (status) {
        fprintf(stderr, "ttcme: %s\nSee 'ttcme %s --help'.\n", ttc_last_error(), command->name);
        return PARSED_USAGE_ERROR;
    }
    req->words = argv + 1;
    return PARSED_REQUEST;
}
