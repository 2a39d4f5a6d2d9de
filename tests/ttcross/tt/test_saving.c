/* Saving onto links, protected files and groups' files, and past the limit on a file's size. */
#include "scratch.h"

#include <grp.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>

#ifdef __linux__
#include <sys/xattr.h>
#endif

/* Ids that need no account. USER's own group is USER, and it is also a member of TEAM. */
enum { USER = 60001, COLLEAGUE = 60002, TEAM = 60003, STRANGERS = 60004 };

/* The train has one core of this many zeros, and so takes more than LIMIT bytes. */
enum { LENGTH = 1000, LIMIT = 4096 };

static ttc_status save(const char *path)
{
    static const double core[LENGTH];
    ttc_tt *tt;
    assert_ok(
        ttc_tt_create(1, (int32_t[]){LENGTH}, (size_t[]){1, 1}, (const double *[]){core}, &tt));
    ttc_status status = ttc_tt_save(tt, path);
    ttc_tt_destroy(tt);
    return status;
}

static bool limit_file_size(void)
{
    return setrlimit(RLIMIT_FSIZE, &(struct rlimit){LIMIT, LIMIT}) == 0;
}

static bool leave_root(void)
{
    if (geteuid() != 0)
        return true;
    return chmod(".", 0777) == 0 && setgroups(1, (gid_t[]){TEAM}) == 0 && setgid(USER) == 0 &&
           setuid(USER) == 0;
}

/* Saves in a child that has called `prepare`. The save must fail with the words of `refusal`, or
 * succeed if that is NULL. */
static void save_in_child(bool (*prepare)(void), const char *path, const char *refusal)
{
    pid_t child = fork();
    if (child == 0) {
        if (!prepare())
            _exit(2);
        ttc_status status = save(path);
        bool right =
            refusal ? status == TTC_ERROR_IO && strstr(ttc_last_error(), refusal) : !status;
        _exit(right ? 0 : 1);
    }
    int ending;
    require(child > 0 && waitpid(child, &ending, 0) == child);
    assert_int_equal(ending, 0);
}

static void old_file(const char *path, mode_t mode)
{
    require(chmod(write_text(path, "old"), mode) == 0);
}

static void assert_old(const char *path)
{
    char *text = read_bytes(path, NULL);
    assert_string_equal(text, "old");
    free(text);
}

static void assert_train(const char *path)
{
    ttc_tt *tt;
    assert_ok(ttc_tt_load(path, &tt));
    assert_int_equal(ttc_tt_sizes(tt)[0], LENGTH);
    ttc_tt_destroy(tt);
}

static struct stat about(const char *path)
{
    struct stat result;
    require(lstat(path, &result) == 0);
    return result;
}

static size_t count_files(void)
{
    size_t count = 0;
    DIR *folder = opendir(".");
    require(folder);
    while (readdir(folder))
        count++;
    closedir(folder);
    return count;
}

TEST(the_size_limit_is_an_error_and_leaves_no_litter)
{
    old_file("limited", 0644);
    size_t files = count_files();
    save_in_child(limit_file_size, "limited", "too large");
    assert_old("limited");
    assert_int_equal(count_files(), files);
}

TEST(a_chain_of_links_is_written_through)
{
    old_file("target", 0640);
    require(mkdir("folder", 0700) == 0);
    require(symlink("../target", "folder/inner") == 0 && symlink("folder/inner", "outer") == 0);
    assert_ok(save("outer"));
    require(S_ISLNK(about("outer").st_mode) && S_ISLNK(about("folder/inner").st_mode));
    assert_train("target");
    assert_int_equal(about("target").st_mode & 0777, 0640);
    require(unlink("folder/inner") == 0 && rmdir("folder") == 0);
}

TEST(a_dangling_link_gets_its_file_and_a_loop_is_refused)
{
    require(symlink("missing", "dangling") == 0 && symlink("loop", "loop") == 0);
    assert_ok(save("dangling"));
    assert_train("missing");
    assert_error(save("loop"), TTC_ERROR_IO, "symbolic link");
    require(S_ISLNK(about("dangling").st_mode) && S_ISLNK(about("loop").st_mode));
}

TEST(a_read_only_file_is_refused)
{
    old_file("protected", 0444);
    assert_error(save("protected"), TTC_ERROR_IO, "read-only");
    save_in_child(leave_root, "protected", "read-only");
    assert_old("protected");
}

TEST(a_name_may_be_as_long_as_the_system_allows)
{
    char name[256] = {0};
    memset(name, 'n', sizeof name - 1);
    assert_ok(save(name));
    assert_train(name);
}

/* Only root can make the files of other users and groups. */
static void foreign_file(const char *path, uid_t owner, gid_t group, mode_t mode)
{
    old_file(path, mode);
    if (geteuid() != 0 || chown(path, owner, group) != 0)
        skip();
}

TEST(a_file_that_only_another_user_may_write_is_refused)
{
    foreign_file("theirs", COLLEAGUE, TEAM, 0644);
    save_in_child(leave_root, "theirs", "Permission denied");
    assert_old("theirs");
}

TEST(the_group_is_kept_and_root_keeps_the_owner_too)
{
    foreign_file("shared", COLLEAGUE, TEAM, 0660);
    assert_ok(save("shared"));
    require(about("shared").st_uid == COLLEAGUE && about("shared").st_gid == TEAM);
    save_in_child(leave_root, write_text("shared", "old"), NULL);
    assert_train("shared");
    assert_int_equal(about("shared").st_gid, TEAM);
    assert_int_equal(about("shared").st_mode & 0777, 0660);
}

TEST(a_group_that_cannot_be_kept_is_refused_if_it_has_rights_of_its_own)
{
    foreign_file("lent", USER, STRANGERS, 0640);
    size_t files = count_files();
    save_in_child(leave_root, "lent", "would lose its group");
    assert_old("lent");
    assert_int_equal(count_files(), files);
    require(chmod("lent", 0644) == 0);
    save_in_child(leave_root, "lent", NULL);
    assert_train("lent");
}

TEST(an_access_control_list_is_kept)
{
#ifdef __linux__
    /* Linux's form of a list: its version, and for each entry a tag, the rights and an id. */
    static const char list[] = "\x02\0\0\0"
                               "\x01\0\6\0\xff\xff\xff\xff"  /* the owner */
                               "\x02\0\6\0\0\0\0\0"          /* the user root */
                               "\x04\0\0\0\xff\xff\xff\xff"  /* the group */
                               "\x10\0\6\0\xff\xff\xff\xff"  /* the mask */
                               "\x20\0\0\0\xff\xff\xff\xff"; /* others */
    static const char name[] = "system.posix_acl_access";
    char kept[sizeof list - 1];
    if (setxattr(write_text("listed", "old"), name, list, sizeof kept, 0) != 0)
        skip();
    assert_ok(save("listed"));
    assert_int_equal(getxattr("listed", name, kept, sizeof kept), sizeof kept);
    assert_memory_equal(kept, list, sizeof kept);
#else
    skip();
#endif
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_size_limit_is_an_error_and_leaves_no_litter),
        cmocka_unit_test(a_chain_of_links_is_written_through),
        cmocka_unit_test(a_dangling_link_gets_its_file_and_a_loop_is_refused),
        cmocka_unit_test(a_read_only_file_is_refused),
        cmocka_unit_test(a_name_may_be_as_long_as_the_system_allows),
        cmocka_unit_test(a_file_that_only_another_user_may_write_is_refused),
        cmocka_unit_test(the_group_is_kept_and_root_keeps_the_owner_too),
        cmocka_unit_test(a_group_that_cannot_be_kept_is_refused_if_it_has_rights_of_its_own),
        cmocka_unit_test(an_access_control_list_is_kept),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
