"""From a student list to stops: as few as reasonable, and nobody past their walking limit.

The modules share one picture. `walks` is a sparse matrix, with a row for each student of a school
and a column for each site where a stop could be. It holds the metres to the sites that the student
may walk to, and nothing for the others. No entry is zero.
"""
