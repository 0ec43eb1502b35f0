/* Builds, walks and frees binary search trees. */
#include <stdio.h>
#include <stdlib.h>

static unsigned long seed;

static long next_random(void) {
    seed = seed * 6364136223846793005 + 1442695040888963407;
    return seed >> 33;
}

struct node { long key; struct node *left, *right; };

static void insert(long key, struct node **link) {
    while (*link) link = key < (*link)->key ? &(*link)->left : &(*link)->right;
    if (!(*link = malloc(sizeof **link))) abort();
    **link = (struct node){key, NULL, NULL};
}

static long height(struct node *node) {
    if (!node) return 0;
    long left = height(node->left), right = height(node->right);
    return (left > right ? left : right) + 1;
}

static void release(struct node *node) {
    if (!node) return;
    release(node->left);
    release(node->right);
    free(node);
}

int main(void) {
    long total = 0;
    for (long round = 0; round < 400; round++) {
        struct node *root = NULL;
        for (long i = 0; i < 2000; i++) insert(next_random(), &root);
        total += height(root);
        release(root);
    }
    printf("%ld ", total);
}
