name: A wiki with nested teams, a public space and bans
model: |
  model
    schema 1.1

  type user

  type team
    relations
      define member: [user, team#member]

  type space
    relations
      define reader: [user, user:*, team#member]
      define banned: [user, team#member]

  type page
    relations
      define parent: [space, page]
      define author: [user]
      define trained: [user, user:*]
      define banned: banned from parent
      define reader: ([user] or author or reader from parent) but not banned
      define publisher: author and trained and reader

tuples:
  - { user: 'user:ann', relation: member, object: 'team:core' }
  - { user: 'team:core#member', relation: member, object: 'team:staff' }
  - { user: 'user:bo', relation: member, object: 'team:staff' }
  - { user: 'team:staff#member', relation: reader, object: 'space:inside' }
  - { user: 'user:*', relation: reader, object: 'space:help' }
  - { user: 'user:cy', relation: banned, object: 'space:help' }
  - { user: 'space:inside', relation: parent, object: 'page:plans' }
  - { user: 'page:plans', relation: parent, object: 'page:budget' }
  - { user: 'space:help', relation: parent, object: 'page:faq' }
  - { user: 'user:ann', relation: author, object: 'page:faq' }
  - { user: 'user:cy', relation: author, object: 'page:faq' }
  - { user: 'user:*', relation: trained, object: 'page:faq' }

tests:
  - name: Teams and parents pass access on
    check:
      - users: ['user:ann', 'user:bo', 'team:core#member']
        object: page:budget
        assertions: { reader: true, publisher: false }
    list_users:
      - object: page:budget
        user_filter: [{ type: team, relation: member }]
        assertions: { reader: { users: ['team:core#member', 'team:staff#member'] } }

  - name: A test's own tuples count in that test alone
    tuples:
      - { user: 'team:core#member', relation: banned, object: 'space:inside' }
    list_objects:
      - user: user:ann
        type: page
        assertions: { reader: ['page:faq'] }

  - name: A ban beats the wildcard, and an author's own grant
    check:
      - user: user:stranger
        object: page:faq
        assertions: { reader: true, publisher: false }
      - user: user:cy
        object: page:faq
        assertions: { author: true, reader: false }
    list_objects:
      - user: user:ann
        type: page
        assertions: { reader: ['page:budget', 'page:faq', 'page:plans'], publisher: ['page:faq'] }
    list_users:
      - object: page:faq
        user_filter: [{ type: user }]
        assertions: { reader: { users: ['user:*', 'user:ann'] }, publisher: { users: ['user:ann'] } }
