/* The report: one HTML page, with no script and nothing to fetch. */
#include "report/report.h"

#include "front/links.h"
#include "report/draw_links.h"
#include "report/draw_prevalence.h"
#include "report/report_appendix.h"
#include "report/report_estimates.h"
#include "report/svg.h"
#include "summary/describe.h"
#include "summary/finding.h"
#include "summary/rounding.h"
#include "summary/verdict.h"

/* A list shows its first pairs, folds the next away, and leaves the rest to other outputs. */
enum { MOST_OPEN_PAIRS = 24, MOST_PAIRS = 300 };

static const char style[] =
    "body{font:16px/1.5 system-ui,sans-serif;color:" INK ";background:#fff;max-width:900px;"
    "margin:2em auto;padding:0 1em;overflow-wrap:break-word}\n"
    "h1{font-size:1.75em;line-height:1.2;margin:0 0 .4em}\n"
    "h2{font-size:1.25em;margin:1.8em 0 .4em}h3{font-size:1em;margin:1em 0 .2em}\n"
    "h2,h3{break-after:avoid}figure,tr,li{break-inside:avoid}\n"
    "svg{max-width:100%;display:block}figure{margin:1em 0}\n"
    ".study,.key,figcaption,small,thead td{color:" MUTED "}\n"
    ".key,figcaption,small,thead td{font-size:.85em}small{display:block;font-weight:400}\n"
    ".finding{font-size:1.1em;padding-left:1.1em}.finding li{margin:.35em 0}\n"
    ".note,.warning{padding:.5em .8em;margin:.5em 0;font-size:.95em}\n"
    ".note{background:#f1f5f9;border-left:4px solid " MUTED "}\n"
    ".warning{background:#fff1e0;border-left:4px solid " ORANGE "}\n"
    "table{border-collapse:collapse;width:100%;font-variant-numeric:tabular-nums}\n"
    "td,th{text-align:left;font-weight:400;padding:.3em 1em .3em 0}\n"
    "th,.facts td{overflow-wrap:anywhere}\n"
    "thead tr{border-bottom:1px solid " MUTED "}thead th{font-weight:700}\n"
    "tbody tr{border-bottom:1px solid " RULE "}\n"
    ".estimates{table-layout:fixed;margin:.8em 0}.estimates thead th{width:37%}\n"
    ".estimates thead td:nth-child(2){width:11%}.estimates thead td:nth-child(3){width:20%}\n"
    ".estimates tbody td:nth-child(2){font-weight:700}.estimates td:last-child{padding:0}\n"
    ".plot{position:relative}.plot>svg{position:absolute;top:0;left:0}\n"
    ".facts,.chains{font-size:.9em}.facts th{width:9em;color:" MUTED ";vertical-align:top}\n"
    ".chains td:last-child{width:50%}\n"
    ".pairs{columns:15em;column-gap:3em;column-rule:1px solid #b5bec7;"
    "list-style:none;padding:0;margin:.4em 0;font-size:.9em}\n"
    ".pairs li{display:flex;justify-content:space-between;gap:1em;overflow-wrap:anywhere;"
    "border-bottom:1px solid " RULE "}.pairs span+span{white-space:nowrap;font-weight:700}\n"
    "details{margin:.5em 0}summary{cursor:pointer;color:" ACCENT "}\n"
    "pre{background:#f1f5f9;padding:.6em .8em;white-space:pre-wrap;font-size:.85em}\n"
    /* The charts of draw_charts.c. */
    "details text{font-size:11px}\n"
    ".shade0{fill:#f4f6f8}.shade1{fill:#f6d5c8}.shade2{fill:#e9a088}.shade3{fill:#d1654a}\n"
    ".shade4{fill:#a82a14}.shade5{fill:#8d99a6}\n"
    /* On a phone, each estimate's label, numbers and plot go one below the other. */
    "@media screen and (max-width:700px){body{margin:1em auto}h1{font-size:1.4em}\n"
    ".estimates,.estimates>*{display:block}.estimates tr{display:grid;"
    "grid-template-columns:1fr 2fr}\n"
    ".estimates thead tr>*{width:auto!important}.estimates td{padding:0}\n"
    ".estimates th,.estimates td:last-child{grid-column:1/-1}.plot{height:26px}}\n"
    "@media print{body{font-size:10pt;margin:0}*{print-color-adjust:exact}}\n";

static void put_head(FILE *file, const outcome *run)
{
    fprintf(file,
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
            "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
            "<title>%s</title><style>\n%s</style></head><body>\n",
            headline(run), style);
}

static void put_notes(FILE *file, const ttcme_result *result, bool warnings)
{
    for (size_t i = 0; i < ttcme_result_note_count(result); i++) {
        const char *note = ttcme_result_note(result, i);
        if (is_warning(note) != warnings)
            continue;
        fprintf(file, "<p class=\"%s\">", warnings ? "warning" : "note");
        put_markup(file, note);
        fputs("</p>\n", file);
    }
}

static void put_summary(FILE *file, const outcome *run)
{
    static const statement_style paragraph = {put_markup, "<p class=\"study\">", "</p>\n"};
    static const statement_style item = {put_markup, "<li>", "</li>\n"};
    fprintf(file, "<h1>%s</h1>\n", headline(run));
    put_study(file, &paragraph, run);
    fputs("<ul class=\"finding\">\n", file);
    put_finding(file, &item, run);
    fputs("</ul>\n", file);
    put_notes(file, run->result, true);
    put_notes(file, run->result, false);
}

/* Lists the first of `count` pairs, of which `list` holds up to MOST_PAIRS. */
static void put_pairs(FILE *file, const outcome *run, const char *title, const probable_pair *list,
                      size_t count)
{
    static const pair_style as_item = {.put_name = put_markup,
                                       .opening = "<li><span>",
                                       .between_nodes = " &#8211; ",
                                       .before_probability = "</span> <span>",
                                       .closing = "</span></li>\n"};
    if (count == 0)
        return;

    size_t listed = count < MOST_PAIRS ? count : MOST_PAIRS;
    fprintf(file, "<h3>%s</h3>\n<ul class=\"pairs\">\n", title);
    for (size_t i = 0; i < listed; i++) {
        if (i == MOST_OPEN_PAIRS)
            fprintf(file, "</ul><details><summary>%zu more</summary><ul class=\"pairs\">\n",
                    listed - i);
        put_pair(file, &as_item, run, list[i].pair);
    }
    fputs(listed > MOST_OPEN_PAIRS ? "</ul></details>\n" : "</ul>\n", file);
    if (count > listed)
        fprintf(file, "<p class=\"key\">These are %zu of %s. The flag --json lists them all.</p>\n",
                listed, counted(count).text);
}

/* Lists the links of `network` that are not in `except`. */
static void put_links(FILE *file, const outcome *run, const char *title,
                      const ttcme_network *network, const ttcme_network *except)
{
    probable_pair list[MOST_PAIRS];
    size_t cursor = 0, listed = 0;
    while (listed < MOST_PAIRS && next_link(network, except, &cursor, list[listed].pair))
        listed++;
    put_pairs(file, run, title, list, listed < MOST_PAIRS ? listed : count_links(network, except));
}

static void put_probable_links(FILE *file, const outcome *run)
{
    probable_pair list[MOST_PAIRS];
    size_t count = list_probable_pairs(run->data, run->result, list, MOST_PAIRS);
    /* A list of the best of a poor lot would look like a finding. */
    bool folded = count > 0 && list[0].probability <= 0.5;
    if (folded)
        fputs("<details><summary>No link is more likely than not</summary>\n", file);
    put_pairs(file, run, "The most probable links", list, count);
    if (folded)
        fputs("</details>\n", file);
}

static void put_link_lists(FILE *file, const outcome *run)
{
    const ttcme_network *found = ttcme_result_network(run->result);
    if (has_probabilities(run))
        put_probable_links(file, run);
    else
        put_links(file, run, "The links found", found, NULL);
    if (!run->truth)
        return;
    fprintf(file, "<p>Against the true network, %zu missed and %zu false.</p>\n",
            count_links(run->truth, found), count_links(found, run->truth));
    put_links(file, run, "Missed links", run->truth, found);
    put_links(file, run, "False links", found, run->truth);
}

/* False if memory ran out. */
static bool put_results(FILE *file, const outcome *run)
{
    put_estimates(file, run);
    fputs("<h2>Prevalence over time</h2>\n", file);
    if (!draw_prevalence(file, run))
        return false;
    if (!seeks_links(run->request) && judge_transmission(run) == NO_LINKS)
        return true;
    fputs("<h2>Contacts</h2>\n", file);
    if (!draw_links(file, run))
        return false;
    if (seeks_links(run->request))
        put_link_lists(file, run);
    return true;
}

bool write_report(FILE *file, const outcome *run)
{
    put_head(file, run);
    put_summary(file, run);
    if (has_estimates(run) && !put_results(file, run))
        return false;
    put_appendix(file, run);
    fprintf(file, "<p class=\"key\">Made by ttcme %s.</p></body></html>\n", ttc_version());
    return true;
}
