/* The journal on a file system without flock(), and what it syncs. This program's own flock() and
 * fsync() take the place of the system's. */
#include "base/journaled.h"

#include <errno.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/wait.h>

static int flock_error = ENOSYS;
static int fsync_error;
static ino_t synced_folder;

int flock(int file, int operation)
{
    (void)file;
    (void)operation;
    errno = flock_error;
    return -1;
}

int fsync(int file)
{
    struct stat about;
    if (fstat(file, &about) == 0 && S_ISDIR(about.st_mode))
        synced_folder = about.st_ino;
    errno = fsync_error;
    return fsync_error ? -1 : 0;
}

TEST(a_journal_works_without_flock)
{
    const int errors[] = {ENOSYS, ENOLCK, EOPNOTSUPP};
    for (size_t i = 0; i < COUNT(errors); i++) {
        flock_error = errors[i];
        assert_int_equal(calls_to_finish("unlocked"), BUDGET);
        assert_int_equal(calls_to_finish("unlocked"), 0);
        require(unlink("unlocked") == 0);
    }
}

static double start_another_process(const box *b, const int32_t *index)
{
    pid_t child = fork();
    if (child == 0) {
        box second = journaled_box("guarded", neighbour_terms);
        _exit(box_run(&second, ttc_maximize) != TTC_ERROR_IO ||
              !strstr(ttc_last_error(), "in use"));
    }
    int ending;
    require(child > 0 && waitpid(child, &ending, 0) == child);
    assert_int_equal(ending, 0);
    return neighbour_terms(b, index);
}

TEST(the_lock_of_fcntl_keeps_out_another_process)
{
    box b = journaled_box("guarded", start_another_process);
    assert_ok(box_run(&b, ttc_maximize));
    box_free(&b);
}

/* Within one process fcntl() keeps nothing out, so this run meets no lock at all. */
static double start_another_run(const box *b, const int32_t *index)
{
    assert_int_equal(calls_to_finish("contested"), BUDGET);
    return neighbour_terms(b, index);
}

TEST(with_no_lock_the_overtaken_run_stops_and_the_file_stays_sound)
{
    box b = journaled_box("contested", start_another_run);
    assert_error(box_run(&b, ttc_maximize), TTC_ERROR_IO, "in use");
    assert_int_equal(calls_to_finish("contested"), 0);
    box_free(&b);
}

TEST(the_folder_that_holds_a_new_file_is_synced)
{
    struct stat here, inner;
    require(mkdir("inner", 0700) == 0 && symlink("inner/new", "link") == 0);
    require(stat(".", &here) == 0 && stat("inner", &inner) == 0);
    calls_to_finish("link");
    assert_int_equal(synced_folder, inner.st_ino);
    require(unlink("inner/new") == 0 && rmdir("inner") == 0);

    ttc_tt *tt;
    assert_ok(ttc_tt_load(FIXTURES "/version1.tt", &tt));
    assert_ok(ttc_tt_save(tt, "train"));
    assert_int_equal(synced_folder, here.st_ino);
    ttc_tt_destroy(tt);
}

static double break_the_disk(const box *b, const int32_t *index)
{
    fsync_error = EIO;
    return neighbour_terms(b, index);
}

/* So short a run syncs its records only as it closes the journal, after the search has stopped. */
TEST(a_last_sync_that_fails_is_the_reason_to_stop)
{
    for (int asynchronous = 0; asynchronous < 2; asynchronous++) {
        box b = journaled_box("unsynced", break_the_disk);
        assert_ok(ttc_options_set_asynchronous(b.options, asynchronous));
        ttc_status status = box_run(&b, ttc_maximize);
        fsync_error = 0;
        assert_error(status, TTC_ERROR_IO, "cannot write the journal");
        assert_int_equal(ttc_result_stop(b.result), TTC_STOP_ERROR);
        require(unlink("unsynced") == 0);
        box_free(&b);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_journal_works_without_flock),
        cmocka_unit_test(the_lock_of_fcntl_keeps_out_another_process),
        cmocka_unit_test(with_no_lock_the_overtaken_run_stops_and_the_file_stays_sound),
        cmocka_unit_test(the_folder_that_holds_a_new_file_is_synced),
        cmocka_unit_test(a_last_sync_that_fails_is_the_reason_to_stop),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
