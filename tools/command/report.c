/* The report: one HTML page, with no script and nothing to fetch. */
#include "report.h"

#include "describe.h"
#include "draw_charts.h"
#include "draw_network.h"
#include "escape.h"
#include "links.h"

#include <math.h>

enum { MOST_GROUPS = 60, MOST_SERIES = 6 };

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>Inferred contact network</title><style>\n"
    "body{font:15px/1.45 "
    "system-ui,sans-serif;color:#1c2733;background:#fff;max-width:900px;margin:2em auto;padding:0 "
    "1em}\n"
    "h2{margin:1.4em 0 .3em}h3{margin:.8em 0 0}svg{max-width:100%;display:block}\n"
    "td,th{text-align:left;padding:1px 1.5em 1px 0;vertical-align:top;overflow-wrap:anywhere}\n"
    ".note{background:#fff4d6;border-left:4px solid #e0a100;padding:.5em .8em}\n"
    ".key{color:#566573;margin:.2em 0}.row{display:flex;flex-wrap:wrap;align-items:start;gap:0 "
    "2em}\n"
    "text{font-size:11px;fill:#1c2733}circle{fill:#e8f0f8;stroke:#2b5d8c}\n"
    ".name{text-anchor:middle;paint-order:stroke;stroke:#e8f0f8;stroke-width:3px}\n"
    ".link,.axis{fill:none}.axis,.possible{stroke:#b5bec7}.found{stroke:#2b5d8c}\n"
    ".false{stroke:#d55e00}.missed{stroke:#009e73;stroke-dasharray:6 4}\n"
    ".shade0{fill:#f4f6f8}.shade1{fill:#f6d5c8}.shade2{fill:#e9a088}.shade3{fill:#d1654a}\n"
    ".shade4{fill:#a82a14}.shade5{fill:#8d99a6}\n"
    "</style></head><body>\n<h1>Inferred contact network</h1>\n";

static void put_row(FILE *file, const char *title, const char *text)
{
    if (!text)
        return;
    fputs("<tr><th>", file);
    put_markup(file, title);
    fputs("</th><td>", file);
    put_markup(file, text);
    fputs("</td></tr>\n", file);
}

static void put_number_row(FILE *file, const char *title, double value, bool wanted)
{
    if (wanted)
        fprintf(file, "<tr><th>%s</th><td>%.10g</td></tr>\n", title, value);
}

static void put_summary(FILE *file, const outcome *o)
{
    static const char *const methods[] = {"auto", "greedy", "maxvol"};
    const request *q = o->request;
    const ttcme_result *r = o->result;
    bool searched = q->command == INFER;
    fputs("<div class=\"row\"><table>\n", file);
    put_number_row(file, "Nodes", (double)ttcme_data_node_count(o->data), true);
    put_number_row(file, "Links", (double)count_links(ttcme_result_network(r), NULL), true);
    put_number_row(file, "Log-likelihood", ttcme_result_log_likelihood(r), searched);
    put_model_rows(file, put_row, o);
    if (searched)
        put_row(file, "Solver", ttcme_solver_name(ttcme_result_solver(r)));
    fputs("</table><table>\n", file);
    put_row(file, "Data", q->snapshots);
    put_row(file, "Network", q->network);
    if (searched) {
        put_row(file, "Method", methods[q->method]);
        put_row(file, "Start", q->start ? q->start : "relaxed");
    }
    put_number_row(file, "Temperature", q->temperature, q->temperature > 0);
    put_number_row(file, "Sweeps", (double)q->sweeps, q->sweeps > 0);
    put_number_row(file, "Prior of a link", q->prior, q->prior > 0);
    put_row(file, "Known links", q->present);
    put_row(file, "Links ruled out", q->absent);
    fprintf(file, "<tr><th>Seed</th><td>%llu</td></tr>\n", (unsigned long long)q->seed);
    put_number_row(file, "Seconds", round(100 * o->progress.seconds) / 100, true);
    put_row(file, "Stop", ttc_stop_name(ttcme_result_stop(r)));
    fputs("</table></div>\n", file);
}

static const pair_style pair_as_row = {
    .put_name = put_markup,
    .opening = "<tr><td>",
    .between_nodes = " &#8211; ",
    .before_probability = "</td><td>",
    .closing = "</td></tr>\n",
};

static void put_links(FILE *file, const outcome *o, const char *title, const ttcme_network *network,
                      const ttcme_network *other)
{
    size_t link[2], count = count_links(network, other);
    fprintf(file, "<details%s><summary>%s: %zu</summary><table>\n", count <= 15 ? " open" : "",
            title, count);
    for (size_t i = 0; next_link(network, other, &i, link);)
        put_pair(file, &pair_as_row, o, link);
    fputs("</table></details>\n", file);
}

static void put_lists(FILE *file, const outcome *o)
{
    const ttcme_network *found = ttcme_result_network(o->result);
    fputs("<div class=\"row\">", file);
    put_links(file, o, has_probabilities(o) ? "Links, with probabilities" : "Links", found, NULL);
    if (has_probabilities(o)) {
        fputs("<details><summary>Other possible links</summary><table>\n", file);
        for (size_t pair[2] = {0, 0}; next_possible_link(o->data, o->result, pair);)
            put_pair(file, &pair_as_row, o, pair);
        fputs("</table></details>\n", file);
    }
    if (o->truth) {
        put_links(file, o, "Missed links", o->truth, found);
        put_links(file, o, "False links", found, o->truth);
    }
    fputs("</div>\n", file);
}

static void put_group_title(FILE *file, const outcome *o, size_t group)
{
    if (!is_grouped(o))
        return;
    fputs("<h3>Group ", file);
    put_markup(file, ttcme_data_group_name(o->data, group));
    fputs("</h3>\n", file);
}

/* Draws the first `shown` groups, and lists all the links. False if memory ran out. */
static bool put_network(FILE *file, const outcome *o, size_t shown)
{
    bool drawn = true;
    fprintf(file, "<h2>Network</h2>\n<p class=\"key\">Blue: inferred.%s%s</p><div class=\"row\">\n",
            o->truth ? " Orange: false. Dashed green: missed." : "",
            has_probabilities(o) ? " Grey: possible. Thicker is more probable." : "");
    for (size_t g = 0; g < shown; g++) {
        fputs("<div>", file);
        put_group_title(file, o, g);
        drawn &= draw_network(file, o, g);
        fputs("</div>", file);
    }
    fputs("</div>\n", file);
    put_lists(file, o);
    return drawn;
}

bool write_report(FILE *file, const outcome *o)
{
    size_t groups = ttcme_data_group_count(o->data),
           shown = groups < MOST_GROUPS ? groups : MOST_GROUPS;
    fputs(head, file);
    for (size_t i = 0; i < ttcme_result_note_count(o->result); i++) {
        fputs("<p class=\"note\">", file);
        put_markup(file, ttcme_result_note(o->result, i));
        fputs("</p>\n", file);
    }
    put_summary(file, o);
    if (shown < groups)
        fprintf(file, "<p>The first %zu of %zu groups are drawn.</p>\n", shown, groups);
    bool drawn = !seeks_links(o->request) || put_network(file, o, shown);
    if (o->progress.history_count == 1)
        fputs("<h2>Search</h2>\n<p>No network that was tried improved on the start.</p>\n", file);
    if (o->progress.history_count > 1) {
        fputs("<h2>Search</h2>\n<p class=\"key\">The best log-likelihood so far.</p>\n", file);
        draw_history(file, o);
    }
    fprintf(
        file,
        "<h2>Data</h2>\n<p class=\"key\">A row for each node, with the snapshots evenly spaced. "
        "Red: infected. Grey: not observed. At most %d series of a group are drawn.</p>\n",
        MOST_SERIES);
    for (size_t g = 0; g < shown; g++) {
        put_group_title(file, o, g);
        for (size_t s = 0; s < ttcme_data_series_count(o->data, g) && s < MOST_SERIES; s++)
            draw_series(file, o, g, s);
    }
    fprintf(file, "<p class=\"key\">Made by ttcme %s.</p></body></html>\n", ttc_version());
    return drawn;
}
