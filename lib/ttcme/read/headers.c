/* The usual names of columns, and matching a header with them. */
#include "read/headers.h"

#include "read/cells.h"
#include "read/format.h"

/* The lists are separated by commas, and may be NULL. */
typedef struct {
    const char *role;
    const char *standard; /* the standard names of its column */
    const char *synonyms; /* other whole names */
    const char *keywords; /* words that may be part of a longer name */
    const char *hints;    /* words that only make a column a rival */
} usual_names;

static const usual_names usual[TTMI_ROLES] = {
    [TTCME_COLUMN_TIME] = {.role = "time",
                           .standard = "time",
                           .synonyms =
                               "t,day,days,date,datetime,timestamp,week,month,year,hour,visit",
                           .keywords = "time,date,day,days,week",
                           .hints = "visit,weeks,month,months,hour,hours,timepoint,round,dpi,dpc"},
    [TTCME_COLUMN_NODE] = {.role = "node",
                           .standard = "node",
                           .synonyms =
                               "animal,individual,subject,person,host,patient,participant,cow",
                           .keywords = "id,name,node,animal,individual,subject,person,host,patient",
                           .hints = "pid,uid,subjid,usubjid,studyid,personid,patientid,participant,"
                                    "member,child,infant,resident,tag,eartag,cow,calf,pig,bird"},
    [TTCME_COLUMN_STATE] = {.role = "state",
                            .standard = "state,status",
                            .synonyms = "infected,infection,result,positive,outcome",
                            .keywords = "state,status,result,test,value",
                            .hints = "infected,infection,positive,pos,pcr,qpcr,rtpcr,culture,swab,"
                                     "elisa,rdt,antigen,smear,carriage,carrier,colonised,colonized,"
                                     "shedding,detected"},
    /* Groups change the model, so their column is never guessed. */
    [TTCME_COLUMN_GROUP] = {.role = "group"},
    [TTCME_COLUMN_SERIES] = {.role = "series", .standard = "series", .synonyms = "run,replicate"},
};

static const char covariate_words[] =
    "sex,gender,age,vaccinated,vaccine,vaccination,vax,treated,treatment,antibiotic,"
    "antibiotics,intervention,arm,dose,group,pen,house,household,farm,herd,site,ward,room,batch,"
    "season,winter,rain,weekend,holiday,lockdown,total,sum,count,prevalence,any,checked,valid";

const char *ttmi_role_name(ttcme_column role) { return usual[role].role; }

/* Where the words of a header end. Anything but a letter or a digit always ends one. */
typedef enum { AT_PUNCTUATION, AT_CAPITALS_TOO } word_ends;

static bool is_small_letter(char c) { return c >= 'a' && c <= 'z'; }
static bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }

static bool has_word(const char *header, const char *list, word_ends ends)
{
    char words[2 * TTMI_WORD_SIZE];
    size_t length = 0;
    for (size_t i = 0; header[i] && i + 1 < TTMI_WORD_SIZE; i++) {
        if (ends == AT_CAPITALS_TOO && i > 0 && is_small_letter(header[i - 1]) &&
            is_capital(header[i]))
            words[length++] = ',';
        words[length++] =
            (char)(ttmi_is_letter(header[i]) || ttmi_is_digit(header[i]) ? header[i] : ',');
    }
    words[length] = '\0';
    char word[TTMI_WORD_SIZE];
    for (const char *rest = words; ttmi_next_word(&rest, word);)
        if (ttmi_is_listed(word, list))
            return true;
    return false;
}

ttmi_match ttmi_match_header(const char *header, ttcme_column role)
{
    if (ttmi_is_listed(header, usual[role].standard))
        return TTMI_STANDARD_MATCH;
    if (ttmi_is_listed(header, usual[role].synonyms))
        return TTMI_SYNONYM_MATCH;
    return has_word(header, usual[role].keywords, AT_PUNCTUATION) ? TTMI_KEYWORD_MATCH
                                                                  : TTMI_NO_MATCH;
}

bool ttmi_is_partial_match(const char *header, ttcme_column role)
{
    return ttmi_match_header(header, role) == TTMI_KEYWORD_MATCH &&
           !ttmi_is_listed(header, usual[role].keywords);
}

bool ttmi_hints_at_role(const char *header, ttcme_column role)
{
    return ttmi_match_header(header, role) != TTMI_NO_MATCH ||
           has_word(header, usual[role].keywords, AT_CAPITALS_TOO) ||
           has_word(header, usual[role].hints, AT_CAPITALS_TOO);
}

bool ttmi_hints_at_test(const char *header)
{
    return has_word(header, "test,result", AT_CAPITALS_TOO) ||
           has_word(header, usual[TTCME_COLUMN_STATE].hints, AT_CAPITALS_TOO);
}

bool ttmi_hints_at_covariate(const char *header)
{
    return has_word(header, covariate_words, AT_CAPITALS_TOO);
}
