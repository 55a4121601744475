/* The tuned numbers that matter, each with what it trades against what. README.md explains the words.
 * Numbers that only estimate work or memory stand beside the loops that they measure. */
#ifndef RC_TUNING_H
#define RC_TUNING_H

/* clang-format off */

/* ---- The schedule. Fractions are of one run.            More of it ... */
#define RC_SETTLING            0.08  /* lets the controllers find their level, and leaves less for cooling */
#define RC_QUENCH              0.95  /* cools for longer, and leaves less for the last descent */
#define RC_QUENCH_E_FOLDS      4     /* ends colder, and freezes sooner */
#define RC_TEMPERATURE_GAIN    35    /* follows the schedule more closely, and its noise too */
#define RC_LEVEL_MOVES         0.9   /* of the moves that change nothing: crosses plateaus, but may cycle */

/* ---- Ladders. Shares of the time are beside 1 for where the cost falls. */
#define RC_LADDER_IMPORTANCE   0.5   /* the power of the temperature: favors large costs, and neglects small ones */
#define RC_SLUGGISH_RATE       1e-3  /* worsening moves a try: hurries sooner, and may settle less well */
#define RC_LADDER_CAP          0.01  /* of the distance to the bound: the highest temperature that counts in full */
#define RC_LADDER_EVENNESS     0.1   /* the share that is spread evenly: trusts a short trial less, and wastes more */
#define RC_LADDER_TRUST        30    /* choices settled, for each that is seen to move: lingers where it is cold */
#define RC_FROZEN_RATE         3e-4  /* worsening moves a try, at the end: wastes less time frozen, and may end unsettled */

/* ---- Trials and replicas. */
#define RC_TRIAL_SHARE         0.04  /* of the budget: chooses better, and leaves less for the choice */
#define RC_TRIAL_GROWTH        5     /* between trials: wastes less, and gives fewer early answers */
#define RC_LOOSE_CREDIT        0.02  /* of the objective: favors breaking conflicts, which trials understate */
#define RC_LAST_RESAMPLING     0.85  /* shares gains for longer, but rewards whoever repairs last */
#define RC_MOST_REPLICAS       32    /* tries more ways of settling, each for less time */
#define RC_REPLICA_BYTES       1e9   /* lets more threads work on a large instance, for more memory */

/* ---- Breeding. A child's numbers are relative to a founder's. */
#define RC_BREEDING_EFFORT     300   /* useful runs in the budget: keeps to one long run for longer */
#define RC_CHILD_ACCEPTANCE    0.7   /* finds more that is new, and keeps less of the parents */
#define RC_CHILD_TEMPERATURE   0.55  /* likewise */
#define RC_CHILD_BROKEN        0.9   /* likewise */
#define RC_CHILD_SKIPPING      0.6   /* of the cooling, at most, where temperatures are measured: the reverse */
#define RC_MUTATION            0.3   /* the chance that a trait is drawn afresh: adapts sooner, and less finely */
#define RC_RECIPE_MEMORY       0.97  /* judges a recipe on more children, and adapts more slowly */

/* ---- Broken rules. */
#define RC_RULES_WHOLE         0.9   /* of a run: moves freely for longer, and leaves less time to repair */
#define RC_LINGERING_FAULTS    0.38  /* broken at the end: crosses more barriers, and is valid less often */
#define RC_RULE_PRICE_GAIN     15    /* follows the wanted number of faults more closely, and its noise too */
#define RC_REWEIGHINGS         25000 /* a run: frees stuck rules sooner, and settles less */
#define RC_WEIGHT_RAISE        1.25  /* temperatures, for a rule that stays broken: likewise */
#define RC_LATE_GROWTH         0.7   /* of its weight at the very end, shared by those that are broken: likewise */
#define RC_WEIGHT_DECAY        0.085 /* forgets sooner, so the same rules break again */

/* ---- The table. */
#define RC_TIGHT               0.1   /* conflicts a vertex and color: fewer instances break them on purpose */
#define RC_SPILL               0.35  /* of the time that a class is outside its limits: more moves, more repair */
#define RC_REPRICING           3000  /* temperatures a run that a class's price may move: stirs, settles less */

/* ---- Extraction. */
#define RC_EXTRACTION_SHARE    0.25  /* of the budget, if it lost its trial: trusts that less, and anneals for less time */
#define RC_EXTRACTION_PASSES   15    /* a class and candidate, at most: finds larger classes, and tries fewer colorings */
#define RC_EXTRACTION_TENURE   3     /* passes that a vertex may stay out: cycles less, and has fewer moves */
#define RC_EXTRACTION_CALM     30    /* passes between kicks: climbs for longer, and escapes later */
#define RC_EXTRACTION_DRAWS    8     /* candidates for a kick: upsets the class less, and escapes less far */

/* ---- Lanes. */
#define RC_LANE_RESAMPLINGS    5.0   /* a lane and run: shares gains sooner, and loses variety */
#define RC_LANE_LEAST_PASSES   3000  /* in the budget: leaves more to the table, whose one coloring moves faster */

/* ---- The general state. */
#define RC_GENERAL_TIGHT       0.3   /* rules a vertex and site: fewer problems count as tight, and breed with long runs */
#define RC_GENERAL_REPLICA_WORK 1500  /* for a site and a pair of vertices: cools each replica better, and affords fewer */
#define RC_GENERAL_HOT         3     /* mean changes: frees large vertices, and wastes time on random colorings */
#define RC_GENERAL_COLD        0.003 /* usual changes: wastes less time frozen, and may end unsettled */
#define RC_GENERAL_BROKEN      0.005 /* rules a vertex at the start: moves more freely, and has more to repair */
#define RC_GENERAL_WHOLE       0.6   /* of a run, before it insists on the rules: likewise */
#define RC_GENERAL_FOCUS       0.02  /* of the moves aim at a broken rule: mends sooner, and crosses fewer barriers */
#define RC_LATE_FOCUS          0.3   /* likewise, once it insists on the rules */
#define RC_RESAMPLINGS         4     /* a replica and run: shares gains sooner, and loses variety */
#define RC_CHAIN_PREFERENCE    5     /* times their earned share: frees large vertices, and slows the small */
#define RC_YIELD_POWER         0.75  /* favors the moves that change most, and starves rare useful ones */
#define RC_LEAST_MOVE_SHARE    0.05  /* of the best kind of move: the reverse */

/* ---- Gentle runs, from a start that is nearly right. */
#define RC_GENTLE_HOT          14    /* temperatures above the best cost: finds more, and keeps less of the start */
#define RC_GENTLE_COLD         7     /* likewise, at the end */
#define RC_GENTLE_MOST_RATE    0.1   /* worsening moves a try, at the start: holds back less, and may melt the start */
#define RC_GENTLE_LEASH        3     /* times the first, before going back: explores further, and is lost for longer */
#define RC_STRAY_SHARE         4     /* of the best kind of move, near the vertices that moved: finds longer repairs, and fewer elsewhere */
#define RC_LEAST_HOMING        0.015 /* of those moves aim at home: settles sooner, and explores less */
#define RC_HOMING_RANGE        0.15  /* by which some runs exceed that: suits cheap moves, and long repairs less */
#define RC_NEAR_SHARE          0.5   /* of the budget, for gentle runs alone: finds a near repair, and a distant one later */
#define RC_FRESH_SHARE         0.3   /* of the rest, for one hot run: finds a distant repair, and a near one later */
#define RC_SMALL_REPAIR        32    /* vertices moved, at most: breeds larger repairs, which need longer runs */
#define RC_POLISH_SHARE        0.01  /* of the budget: improves a good start further, and wastes more on a poor one */

/* ---- Plans of several rounds. Temperatures are in prices of a repeat. */
#define RC_REPEATS_HOT         0.28  /* forgets its start sooner, and wastes time on random plans */
#define RC_REPEATS_COLD        0.085 /* wastes less time frozen, and may end unsettled */
#define RC_FILLING_HOT         0.2   /* from a design: settles the rounds beyond it better, and may melt it */

/* ---- Guidance by reduced costs. */
#define RC_GUIDANCE_SHARE      0.1   /* of the budget, for messages: guides better, and leaves less to guide */
#define RC_GUIDANCE            100   /* times the reduced costs: trusts the bound further, and explores less */
#define RC_GUIDANCE_RANGE      100   /* over which children vary that: suits more problems, and each later */
#define RC_GUIDANCE_POWER      4     /* of the progress, by which guidance fades: follows it for longer */

/* ---- The search for any coloring that keeps the terms' rules. */
#define RC_MENDING_TEMPERATURE 0.06  /* of a broken rule: escapes more, and undoes more */
#define RC_MENDING_FOCUS       0.8   /* of the moves aim at a broken rule: mends sooner, and makes less room */
#define RC_PAIR_RAISE_CHANCE   0.25  /* after a failed move: learns sooner, from less evidence */
#define RC_CLASS_RAISE_CHANCE  0.01  /* likewise; a class has far more moves to fail */
#define RC_MENDING_RAISE       0.5   /* of a weight: escapes sooner, more bluntly */
#define RC_RAISES_A_DECAY      40    /* remembers for longer, and adapts more slowly */
#define RC_MENDING_DECAY       0.02  /* the reverse */

/* ---- Packing. */
#define RC_PACKING_SHARE       0.6   /* of the budget: packs harder sizes, and leaves less for eviction */
#define RC_PACKING_TIGHTNESS   0.5   /* mean sizes to spare in a class: packs more problems, some needlessly */
#define RC_PACKING_WASTE       3     /* even shares of the spare room: more subsets will do, and less is left over */

/* ---- Coarsening. */
#define RC_COARSENING_WISHES   0.6   /* of the penalties must be wishes: fewer trials are lost, and fewer held */
#define RC_COARSENING_TRIAL    0.05  /* of the budget, for each side: chooses better, and the loser wastes more */
#define RC_CYCLES              60    /* in the budget: breeds more, and refines each child less */
#define RC_REFINING_COLD       0.25  /* of the first temperature: wastes less time frozen, and may end unsettled */
#define RC_REFINING_STIFFNESS  0.2   /* typical costs, for a vertex over a limit: fits sooner, and trades less */

/* clang-format on */

#endif
