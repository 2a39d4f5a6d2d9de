/* The files that --output and --report write, and those that they must leave alone. */
#include "shell.h"

#include <sys/stat.h>

#define INFER "ttcme infer s.csv" RATES
#define LINKS "source,target\na,b\n"

static int set_up(void **state)
{
    if (enter_scratch(state) != 0)
        return -1;
    write_text("s.csv", "time,a,b\n0,1,0\n1,1,1\n2,0,1\n");
    return 0;
}

static void assert_holds(const char *path, const char *words)
{
    char *text = read_bytes(path, NULL);
    assert_contains(text, words);
    free(text);
}

TEST(links_are_written_through)
{
    write_text("old.csv", "");
    require(symlink("old.csv", "to.csv") == 0 && symlink("new.html", "to.html") == 0);
    assert_int_equal(run(INFER "--output to.csv --report to.html && test -L to.csv -a -L to.html"),
                     0);
    assert_holds("old.csv", "source,target");
    assert_holds("new.html", "</html>");
}

TEST(a_read_only_file_is_refused_before_the_work)
{
    require(chmod(write_text("kept.csv", "precious"), 0444) == 0);
    assert_fails(INFER "--output kept.csv", 1, "read-only");
    assert_fails(INFER "--report kept.csv", 1, "read-only");
    assert_holds("kept.csv", "precious");
}

TEST(the_group_is_kept)
{
    enum { TEAM = 60003 }; /* Only root may give a file to a group of which it is no member. */
    if (chown(write_text("team.csv", ""), (uid_t)-1, TEAM) != 0)
        skip();
    assert_int_equal(run(INFER "--output team.csv"), 0);
    struct stat about;
    require(stat("team.csv", &about) == 0 && about.st_size > 0);
    assert_int_equal(about.st_gid, TEAM);
}

TEST(the_size_limit_is_an_error_and_leaves_no_litter)
{
    write_text("large.html", "precious");
    assert_int_equal(run("ls"), 0);
    char *before = strdup(out);
    assert_int_equal(run("ulimit -f 1;" INFER "--report large.html"), 1);
    assert_contains(err, "cannot write large.html: File too large");
    assert_holds("large.html", "precious");
    assert_int_equal(run("ls"), 0);
    assert_string_equal(out, before);
    free(before);

    assert_int_equal(run("ulimit -f 1; ttcme simulate --network chain:9" RATES
                         "--duration 99 --step 1 >long.csv"),
                     1);
    assert_contains(err, "File too large");
}

TEST(no_file_of_the_run_is_overwritten)
{
    write_text("start.csv", LINKS);
    assert_fails(INFER "--start start.csv --output ./start.csv", 1, "overwrite");
    assert_fails(INFER "--start start.csv --report start.csv", 1, "overwrite");
    assert_holds("start.csv", LINKS);
    require(symlink("unborn", "alias") == 0);
    assert_fails(INFER "--journal unborn --report alias", 1, "overwrite");
}

TEST(a_word_is_not_taken_for_a_path)
{
    assert_int_equal(run(INFER "--truth chain --report chain"), 0);
    assert_holds("chain", "</html>");
    assert_int_equal(run(INFER "--absent empty --present empty --report empty"), 0);
    assert_int_equal(run(INFER "--start score --report score"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(links_are_written_through),
        cmocka_unit_test(a_read_only_file_is_refused_before_the_work),
        cmocka_unit_test(the_group_is_kept),
        cmocka_unit_test(the_size_limit_is_an_error_and_leaves_no_litter),
        cmocka_unit_test(no_file_of_the_run_is_overwritten),
        cmocka_unit_test(a_word_is_not_taken_for_a_path),
    };
    return cmocka_run_group_tests(tests, set_up, leave_scratch);
}
